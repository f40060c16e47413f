package dev.signmill.crypto.internal.math;

import java.util.Arrays;

/**
 * A mutable number modulo the group order n, always carried and below n. The receiver is the destination and may be an
 * argument too. Flags are 0 or 1. Constant time.
 */
public final class ScalarLimbs {
    static final long[] N = Limbs.constant("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141");
    private static final long[] HALF_N =
            Limbs.constant("7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0");

    final long[] limbs = new long[Limbs.COUNT];

    public static ScalarLimbs constant(String hex) {
        ScalarLimbs r = new ScalarLimbs();
        Limbs.copy(r.limbs, Limbs.parse(hex));
        return r.watched();
    }

    /** Makes this one of the {@link Constants}. */
    public ScalarLimbs watched() {
        Constants.watch(limbs);
        return this;
    }

    public ScalarLimbs set(ScalarLimbs a) {
        Limbs.copy(limbs, a.limbs);
        return this;
    }

    public ScalarLimbs setUnsigned(long value) {
        return setWords(value, 0, 0, 0);
    }

    /** The four {@linkplain #word words} of a number below n. */
    public ScalarLimbs setWords(long w0, long w1, long w2, long w3) {
        Limbs.setWords(limbs, w0, w1, w2, w3);
        return this;
    }

    /** Reads 32 big-endian bytes modulo n. Returns the flag for "they were n or more". */
    public int setBytes(byte[] in, int offset) {
        Limbs.read(limbs, in, offset);
        return Limbs.reduceOnce(limbs, N);
    }

    /** As {@link #setBytes}, and tells whether the bytes were in [1, n − 1]. */
    public boolean setBytesNonZero(byte[] in, int offset) {
        return (setBytes(in, offset) | isZero()) == 0;
    }

    public void toBytes(byte[] out, int offset) {
        Limbs.write(limbs, out, offset);
    }

    public void clear() {
        Arrays.fill(limbs, 0);
    }

    public ScalarLimbs add(ScalarLimbs a, ScalarLimbs b) {
        Limbs.combine(limbs, 1, a.limbs, 1, b.limbs);
        return reduce();
    }

    public ScalarLimbs negate(ScalarLimbs a) {
        return negateIf(a, 1);
    }

    public ScalarLimbs negateIf(ScalarLimbs a, int flag) {
        Limbs.combine(limbs, 1 - 2L * flag, a.limbs, flag, N);
        return reduce();
    }

    public ScalarLimbs half(ScalarLimbs a) {
        Limbs.half(limbs, a.limbs, N);
        Limbs.carry(limbs);
        return this;
    }

    public ScalarLimbs mul(ScalarLimbs a, ScalarLimbs b) {
        ScalarProduct.mul(limbs, a.limbs, b.limbs);
        return reduce();
    }

    private ScalarLimbs reduce() {
        Limbs.reduceOnce(limbs, N);
        return this;
    }

    public int isZero() {
        return Limbs.isZero(limbs);
    }

    /** The flag for "above n / 2". */
    public int isHigh() {
        return Limbs.isLess(HALF_N, limbs);
    }

    public int isEqual(ScalarLimbs other) {
        long difference = 0;
        for (int i = 0; i < Limbs.COUNT; i++) {
            difference |= limbs[i] ^ other.limbs[i];
        }
        return Limbs.isZero(difference);
    }

    /** The 64-bit word at a public index; 0 is the least significant. */
    public long word(int index) {
        return Limbs.word(limbs, index);
    }

    /** Up to 26 bits from a public position. */
    public int bits(int position, int width) {
        return Limbs.bits(limbs, position, width);
    }
}
