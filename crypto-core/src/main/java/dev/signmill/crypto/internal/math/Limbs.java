package dev.signmill.crypto.internal.math;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.HexFormat;

/**
 * 256-bit numbers as ten 26-bit limbs, least significant first. A number is <i>carried</i> when every limb but the last
 * is in [0, 2^26). Flags are 0 or 1. All of it runs in constant time.
 */
public final class Limbs {
    public static final int COUNT = 10;
    public static final int BITS = 26;
    public static final long MASK = (1L << BITS) - 1;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Limbs() {}

    /** Parses a public constant, which is {@linkplain Constants watched} from then on. */
    public static long[] constant(String hex) {
        return Constants.watch(parse(hex));
    }

    /** Parses a public number of up to 64 hex digits. */
    public static long[] parse(String hex) {
        long[] r = new long[COUNT];
        read(r, HexFormat.of().parseHex("0".repeat(64 - hex.length()) + hex), 0);
        return r;
    }

    /** Reads 32 big-endian bytes. */
    public static void read(long[] r, byte[] in, int offset) {
        long w3 = (long) WORD.get(in, offset);
        long w2 = (long) WORD.get(in, offset + 8);
        long w1 = (long) WORD.get(in, offset + 16);
        long w0 = (long) WORD.get(in, offset + 24);
        setWords(r, w0, w1, w2, w3);
    }

    /** Writes a carried number below 2^256 as 32 big-endian bytes. */
    public static void write(long[] a, byte[] out, int offset) {
        WORD.set(out, offset, word(a, 3));
        WORD.set(out, offset + 8, word(a, 2));
        WORD.set(out, offset + 16, word(a, 1));
        WORD.set(out, offset + 24, word(a, 0));
    }

    /** Spreads four 64-bit words, least significant first, over the limbs. */
    public static void setWords(long[] r, long w0, long w1, long w2, long w3) {
        r[9] = w3 >>> 42;
        r[8] = (w3 >>> 16) & MASK;
        r[7] = ((w2 >>> 54) | (w3 << 10)) & MASK;
        r[6] = (w2 >>> 28) & MASK;
        r[5] = (w2 >>> 2) & MASK;
        r[4] = ((w1 >>> 40) | (w2 << 24)) & MASK;
        r[3] = (w1 >>> 14) & MASK;
        r[2] = ((w0 >>> 52) | (w1 << 12)) & MASK;
        r[1] = (w0 >>> 26) & MASK;
        r[0] = w0 & MASK;
    }

    /** The 64-bit word at a public index, 0 to 3, of a carried number. */
    public static long word(long[] a, int index) {
        return switch (index) {
            case 0 -> a[0] | (a[1] << 26) | (a[2] << 52);
            case 1 -> (a[2] >>> 12) | (a[3] << 14) | (a[4] << 40);
            case 2 -> (a[4] >>> 24) | (a[5] << 2) | (a[6] << 28) | (a[7] << 54);
            default -> (a[7] >>> 10) | (a[8] << 16) | (a[9] << 42);
        };
    }

    /** Up to 26 bits of a carried number, from a public position. */
    public static int bits(long[] a, int position, int width) {
        int limb = position / BITS;
        long pair = limb + 1 < a.length ? a[limb] | (a[limb + 1] << BITS) : a[limb];
        return (int) (pair >>> (position - limb * BITS)) & ((1 << width) - 1);
    }

    public static void copy(long[] r, long[] a) {
        System.arraycopy(a, 0, r, 0, COUNT);
    }

    /** Copies {@code a} to {@code r} if the flag is 1. */
    public static void cmov(long[] r, long[] a, int flag) {
        long mask = -(long) flag;
        for (int i = 0; i < COUNT; i++) {
            r[i] ^= (r[i] ^ a[i]) & mask;
        }
    }

    /** r = j·a + k·b, limb by limb, with no carries. */
    public static void combine(long[] r, long j, long[] a, long k, long[] b) {
        r[9] = j * a[9] + k * b[9];
        r[8] = j * a[8] + k * b[8];
        r[7] = j * a[7] + k * b[7];
        r[6] = j * a[6] + k * b[6];
        r[5] = j * a[5] + k * b[5];
        r[4] = j * a[4] + k * b[4];
        r[3] = j * a[3] + k * b[3];
        r[2] = j * a[2] + k * b[2];
        r[1] = j * a[1] + k * b[1];
        r[0] = j * a[0] + k * b[0];
    }

    /** Carries signed limbs; the last takes the excess and the sign. */
    public static void carry(long[] r) {
        long t = r[0];
        for (int i = 1; i < COUNT; i++) {
            long next = r[i] + (t >> BITS);
            r[i - 1] = t & MASK;
            t = next;
        }
        r[COUNT - 1] = t;
    }

    /** r = a / 2 modulo an odd modulus, limb by limb: a limb ends at most at (its value + 2^26) / 2 + 2^25. */
    public static void half(long[] r, long[] a, long[] modulus) {
        long odd = -(a[0] & 1);
        long t = a[0] + (modulus[0] & odd);
        for (int i = 1; i < COUNT; i++) {
            long next = a[i] + (modulus[i] & odd);
            r[i - 1] = (t >>> 1) + ((next & 1) << (BITS - 1));
            t = next;
        }
        r[COUNT - 1] = t >>> 1;
    }

    /** The flag for a &lt; b; neither need be carried. */
    public static int isLess(long[] a, long[] b) {
        long borrow = (two(a, 0) - two(b, 0)) >> (2 * BITS);
        borrow = (two(a, 2) - two(b, 2) + borrow) >> (2 * BITS);
        borrow = (two(a, 4) - two(b, 4) + borrow) >> (2 * BITS);
        borrow = (two(a, 6) - two(b, 6) + borrow) >> (2 * BITS);
        return (int) ((two(a, 8) - two(b, 8) + borrow) >>> 63);
    }

    /** Brings a number in [0, 2·modulus) below the modulus, carried. Returns the flag for "it was not". */
    public static int reduceOnce(long[] r, long[] modulus) {
        long mask = isLess(r, modulus) - 1L;
        long carry = setTwo(r, 0, two(r, 0) - (two(modulus, 0) & mask));
        carry = setTwo(r, 2, two(r, 2) - (two(modulus, 2) & mask) + carry);
        carry = setTwo(r, 4, two(r, 4) - (two(modulus, 4) & mask) + carry);
        carry = setTwo(r, 6, two(r, 6) - (two(modulus, 6) & mask) + carry);
        setTwo(r, 8, two(r, 8) - (two(modulus, 8) & mask) + carry);
        return (int) -mask;
    }

    /** Two limbs, of 35 bits at most, as one: that halves a chain of carries. */
    private static long two(long[] a, int index) {
        return a[index] + (a[index + 1] << BITS);
    }

    /** Returns the carry. */
    private static long setTwo(long[] r, int index, long value) {
        r[index] = value & MASK;
        r[index + 1] = (value >> BITS) & MASK;
        return value >> (2 * BITS);
    }

    /** The flag for "every limb is zero". */
    public static int isZero(long[] a) {
        long any = 0;
        for (int i = 0; i < COUNT; i++) {
            any |= a[i];
        }
        return isZero(any);
    }

    /** The flag for x = 0. */
    public static int isZero(long x) {
        return (int) (~(x | -x) >>> 63);
    }
}
