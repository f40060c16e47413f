package dev.signmill.crypto.field;

import static dev.signmill.crypto.internal.math.FieldLimbs.P;

import dev.signmill.crypto.internal.math.Divsteps;
import dev.signmill.crypto.internal.math.FieldLimbs;
import dev.signmill.crypto.internal.math.Limbs;
import dev.signmill.crypto.internal.math.SquareRoot;
import java.util.Arrays;
import java.util.List;

/**
 * An integer modulo p = 2^256 − 2^32 − 977, in ten 26-bit limbs that are reduced lazily.
 *
 * <p>The receiver is the destination, and may be an argument too: {@code r.mul(r, a)}. Elements are mutable and not
 * thread-safe. One may hold a secret, so it prints no value and {@code equals} is identity; see {@link #isEqual}.
 *
 * <p>An element has <b>magnitude</b> m, from 0 to 32, when each limb is at most 2m·(2^26 − 1) and the last at most
 * 2m·(2^22 − 1). It is <b>normalized</b> when it is below p and no limb has a carry left. Both follow from the
 * operations applied, not from the values. With assertions on ({@code -ea}) every element tracks them, and a breach of
 * a method's contract throws {@link AssertionError}; with them off nothing is tracked, and a breach gives a wrong value.
 *
 * <p>Methods take constant time unless their name ends in {@code Var}. A {@code boolean} result reveals that one bit.
 */
public final class FieldElement {
    private static final int MAX_MAGNITUDE = 32;
    private static final int MAX_FACTOR = 8;
    private static final long[] ZERO = Limbs.constant("0");
    private static final long[] BETA =
            Limbs.constant("7ae96a2b657c07106e64479eac3434e99cf0497512f58995c1396c28719501ee");

    private final long[] limbs = new long[Limbs.COUNT];

    // Touched only inside assertions.
    private byte magnitude;
    private boolean lazy;

    /** Zero: normalized, of magnitude 0. */
    public FieldElement() {}

    /** A new element holding 1, normalized. */
    public static FieldElement one() {
        return new FieldElement().setInt(1);
    }

    /** A new element holding β, the cube root of 1 for which λ·(x, y) = (β·x, y), normalized. */
    public static FieldElement beta() {
        return new FieldElement().setLimbs(BETA, 1).normalize();
    }

    /** Copies {@code a}, with its magnitude. */
    public FieldElement set(FieldElement a) {
        Limbs.copy(limbs, a.limbs);
        assert becomes(a.magnitude, !a.lazy);
        return this;
    }

    /** Sets a value from 0 to 0x7FFF: normalized, of magnitude 0 for zero and else 1. */
    public FieldElement setInt(int value) {
        assert value >= 0 && value <= 0x7FFF : "the value must be 0 to 0x7FFF";
        Arrays.fill(limbs, 0);
        limbs[0] = value;
        assert becomes(Math.min(value, 1), true);
        return this;
    }

    /** Overwrites the value with zero: normalized, of magnitude 0. */
    public FieldElement clear() {
        return setInt(0);
    }

    /** Sets ten raw limbs, least significant first, that are within the given magnitude. Not normalized. */
    public FieldElement setLimbs(long[] raw, int magnitude) {
        assert raw.length == Limbs.COUNT : "an element has ten limbs";
        Limbs.copy(limbs, raw);
        assert becomes(magnitude, false);
        return this;
    }

    /** Writes the ten raw limbs, least significant first. */
    public void toLimbs(long[] out) {
        Limbs.copy(out, limbs);
    }

    /** Sets each limb to its bound at magnitude {@code m}, for testing formulas. Normalized only for m = 0. */
    public FieldElement setBounds(int m) {
        Arrays.fill(limbs, 2L * m * Limbs.MASK);
        limbs[9] = 2L * m * FieldLimbs.TOP_MASK;
        assert becomes(m, m == 0);
        return this;
    }

    /**
     * Reads 32 big-endian bytes; the magnitude is 1.
     *
     * @return true, normalized, if they are below p; else false, not normalized, with their value modulo p
     */
    public boolean setBytes(byte[] in, int offset) {
        Limbs.read(limbs, in, offset);
        boolean below = Limbs.isLess(limbs, P) == 1;
        assert becomes(1, below);
        return below;
    }

    /** Writes 32 big-endian bytes. The element must be normalized. */
    public void toBytes(byte[] out, int offset) {
        assert requireNormalized();
        Limbs.write(limbs, out, offset);
    }

    /** Unpacks a stored value: normalized, of magnitude 1. */
    public FieldElement setStorage(FieldStorage storage) {
        storage.unpack(limbs);
        assert becomes(1, true);
        return this;
    }

    /** Packs the element, which must be normalized, into {@code out}, and returns that. */
    public FieldStorage toStorage(FieldStorage out) {
        assert requireNormalized();
        out.pack(limbs);
        return out;
    }

    /** Reduces to the canonical form: normalized, of magnitude 1. */
    public FieldElement normalize() {
        FieldLimbs.foldAndCarry(limbs);
        Limbs.reduceOnce(limbs, P);
        assert becomes(1, true);
        return this;
    }

    /** {@link #normalize} in variable time. */
    public FieldElement normalizeVar() {
        FieldLimbs.foldAndCarry(limbs);
        if (limbs[9] >= FieldLimbs.TOP_MASK) {
            Limbs.reduceOnce(limbs, P);
        }
        assert becomes(1, true);
        return this;
    }

    /** Brings the magnitude to 1 and no more: the value may still be p or above. */
    public FieldElement normalizeWeak() {
        FieldLimbs.normalizeWeak(limbs);
        assert becomes(1, !lazy);
        return this;
    }

    /** Whether the value is 0 modulo p, at any magnitude. The element is unchanged. */
    public boolean normalizesToZero() {
        return FieldLimbs.normalizesToZero(limbs) == 1;
    }

    /** {@link #normalizesToZero} in variable time. */
    public boolean normalizesToZeroVar() {
        return FieldLimbs.normalizesToZeroVar(limbs);
    }

    /** Whether the element, which must be normalized, is zero. */
    public boolean isZero() {
        assert requireNormalized();
        return Limbs.isZero(limbs) == 1;
    }

    /** Whether the element, which must be normalized, is odd. */
    public boolean isOdd() {
        assert requireNormalized();
        return (limbs[0] & 1) == 1;
    }

    /** −1, 0 or 1 as this is below, equal to or above {@code other}. Both must be normalized. */
    public int compareVar(FieldElement other) {
        assert requireNormalized() && other.requireNormalized();
        for (int i = Limbs.COUNT - 1; i >= 0; i--) {
            if (limbs[i] != other.limbs[i]) {
                return limbs[i] < other.limbs[i] ? -1 : 1;
            }
        }
        return 0;
    }

    /** Whether two elements of magnitude 1 at most are equal modulo p. */
    public boolean isEqual(FieldElement other) {
        assert requireMagnitude(1);
        FieldElement difference = new FieldElement().subtract(this, other, 1);
        boolean equal = difference.normalizesToZero();
        difference.clear();
        return equal;
    }

    /** {@link #isEqual} in variable time. */
    public boolean isEqualVar(FieldElement other) {
        assert requireMagnitude(1);
        return new FieldElement().subtract(this, other, 1).normalizesToZeroVar();
    }

    /** a + b. The magnitudes add, to 32 at most. */
    public FieldElement add(FieldElement a, FieldElement b) {
        Limbs.combine(limbs, 1, a.limbs, 1, b.limbs);
        assert becomes(a.magnitude + b.magnitude, false);
        return this;
    }

    /** a − b, where b has magnitude {@code m} at most. The magnitude is that of a, plus m + 1. */
    public FieldElement subtract(FieldElement a, FieldElement b, int m) {
        assert b.requireMagnitude(m);
        FieldLimbs.subtract(limbs, a.limbs, b.limbs, m);
        assert becomes(a.magnitude + m + 1L, false);
        return this;
    }

    /** −a, where a has magnitude {@code m} at most. The magnitude is m + 1. */
    public FieldElement negate(FieldElement a, int m) {
        assert a.requireMagnitude(m);
        FieldLimbs.subtract(limbs, ZERO, a.limbs, m);
        assert becomes(m + 1L, false);
        return this;
    }

    /** k·a, for k from 0 to 32. The magnitude is multiplied by k, to 32 at most. */
    public FieldElement mulInt(FieldElement a, int k) {
        assert k >= 0 && k <= MAX_MAGNITUDE : "the factor must be 0 to 32";
        Limbs.combine(limbs, k, a.limbs, 0, a.limbs);
        assert becomes(a.magnitude * (long) k, false);
        return this;
    }

    /** a / 2. Magnitude m becomes floor(m / 2) + 1. */
    public FieldElement half(FieldElement a) {
        Limbs.half(limbs, a.limbs, P);
        assert becomes(a.magnitude / 2 + 1, false);
        return this;
    }

    /** a·b, for magnitudes up to 8. The result has magnitude 1. */
    public FieldElement mul(FieldElement a, FieldElement b) {
        assert a.requireMagnitude(MAX_FACTOR) && b.requireMagnitude(MAX_FACTOR);
        FieldLimbs.mul(limbs, a.limbs, b.limbs);
        assert becomes(1, false);
        return this;
    }

    /** a², for a magnitude up to 8. The result has magnitude 1. */
    public FieldElement sqr(FieldElement a) {
        assert a.requireMagnitude(MAX_FACTOR);
        FieldLimbs.sqr(limbs, a.limbs);
        assert becomes(1, false);
        return this;
    }

    /** 1 / a, or zero for zero, for a magnitude up to 8. The result is normalized, of magnitude 1. */
    public FieldElement invert(FieldElement a) {
        assert a.requireMagnitude(MAX_FACTOR);
        new Divsteps(P).invert(set(a).normalize().limbs);
        assert becomes(1, true);
        return this;
    }

    /** {@link #invert} in variable time. */
    public FieldElement invertVar(FieldElement a) {
        assert a.requireMagnitude(MAX_FACTOR);
        new Divsteps(P).invertVar(set(a).normalizeVar().limbs);
        assert becomes(1, true);
        return this;
    }

    /**
     * The square root of a that is itself a square, for a magnitude up to 8. The result has magnitude 1.
     *
     * @return false if a has no root; the result is then the root of −a
     */
    public boolean sqrt(FieldElement a) {
        FieldElement square = new FieldElement().set(a);
        SquareRoot<FieldElement> root = new SquareRoot<>(new FieldProducts());
        root.raise(List.of(set(a)));
        root.wipe();
        FieldElement check = new FieldElement().sqr(this);
        boolean exists = check.isEqual(square.normalizeWeak());
        check.clear();
        square.clear();
        return exists;
    }

    /**
     * Copies {@code a} if {@code flag} is 1 and keeps the value if it is 0. Either way the magnitude is the larger of
     * the two, and the result is normalized only if both were. The flag is an {@code int} because turning a
     * {@code boolean} into a mask takes a branch.
     */
    public FieldElement cmov(FieldElement a, int flag) {
        assert (flag & ~1) == 0 : "the flag must be 0 or 1";
        Limbs.cmov(limbs, a.limbs, flag);
        assert becomes(Math.max(magnitude, a.magnitude), !lazy && !a.lazy);
        return this;
    }

    @Override
    public String toString() {
        return "FieldElement[redacted]";
    }

    int magnitude() {
        return magnitude;
    }

    boolean isNormalized() {
        return !lazy;
    }

    private boolean requireNormalized() {
        assert !lazy : "the element must be normalized";
        return true;
    }

    private boolean requireMagnitude(int limit) {
        assert magnitude <= limit : "magnitude " + magnitude + " where " + limit + " is the most allowed";
        return true;
    }

    /** Records what an operation promises, and checks the limbs against it. */
    private boolean becomes(long m, boolean normalized) {
        assert m >= 0 && m <= MAX_MAGNITUDE : "magnitude " + m + " is outside 0 to 32";
        long factor = normalized ? Math.min(m, 1) : 2 * m;
        long breach = 0;
        for (int i = 0; i < Limbs.COUNT; i++) {
            breach |= limbs[i] | (factor * (i == 9 ? FieldLimbs.TOP_MASK : Limbs.MASK) - limbs[i]);
        }
        assert breach >= 0 : "a limb is outside magnitude " + m;
        assert !normalized || Limbs.isLess(limbs, P) == 1 : "a normalized value must be below p";
        magnitude = (byte) m;
        lazy = !normalized;
        return true;
    }
}
