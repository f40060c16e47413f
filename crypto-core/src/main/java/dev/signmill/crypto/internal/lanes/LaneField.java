package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.FieldLimbs;
import dev.signmill.crypto.internal.math.Limbs;
import dev.signmill.crypto.internal.math.SharedInverse;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.vector.Kernels;
import java.util.Arrays;

/**
 * {@link Arithmetic} on a vector of elements, in the layout of {@link Kernels}, and the way to and from 10×26. Tests
 * extend it to inject faults and to follow bounds.
 */
class LaneField implements Arithmetic<double[]> {
    static final int LANES = Kernels.LANES;
    static final int LIMBS = 6;
    static final int SIZE = LIMBS * LANES;

    private static final long MASK = (1L << 43) - 1;

    private final double[] one = new double[SIZE];
    private final long[] limbs = new long[Limbs.COUNT];
    private final SharedInverse<FieldElement> acrossLanes = new SharedInverse<>(new FieldArithmetic());
    private final Slots<FieldElement> values = new Slots<>(FieldElement::new);

    LaneField() {
        Arrays.fill(one, 0, LANES, 1);
    }

    @Override
    public double[] element() {
        return new double[SIZE];
    }

    @Override
    public void copy(double[] r, double[] a) {
        System.arraycopy(a, 0, r, 0, SIZE);
    }

    @Override
    public void clear(double[] r) {
        Arrays.fill(r, 0);
    }

    /** From no stored constant: one flipped bit would make that −1, which negates a point and leaves it on the curve. */
    @Override
    public void setOne(double[] r) {
        Arrays.fill(r, 0, LANES, 1);
        Arrays.fill(r, LANES, SIZE, 0);
    }

    @Override
    public void add(double[] r, double[] a, double[] b) {
        Kernels.combine(r, 1, a, 1, b);
    }

    @Override
    public void sub(double[] r, double[] a, double[] b) {
        Kernels.combine(r, 1, a, -1, b);
    }

    @Override
    public void scale(double[] r, int k, double[] a) {
        Kernels.combine(r, k, a, 0, a);
    }

    /** Too rare to earn a kernel of its own. A damaged 1 is safe here: it leads off the curve. */
    @Override
    public void carry(double[] r) {
        Kernels.mul(r, r, one);
    }

    @Override
    public void mul(double[] r, double[] a, double[] b) {
        Kernels.mul(r, a, b);
    }

    @Override
    public void sqr(double[] r, double[] a) {
        Kernels.sqr(r, a);
    }

    @Override
    public void mulAdd(double[] r, double[] a, double[] b, int k, double[] c) {
        Kernels.mulAdd(r, a, b, k, c);
    }

    @Override
    public void sqrAdd(double[] r, double[] a, int k, double[] c) {
        Kernels.sqrAdd(r, a, k, c);
    }

    /** See {@link Kernels#select}. */
    void select(double[] x, double[] y, double[] mismatch, double[][] table, double[] digits, int at) {
        Kernels.select(x, y, mismatch, table, digits, at);
    }

    /** See {@link Kernels#selectShared}. */
    void selectShared(double[] x, double[] y, double[] mismatch, long[] table, double[] digits, int at) {
        Kernels.selectShared(x, y, mismatch, table, digits, at);
    }

    /** Lays a point out as an entry for {@link #select}, labelled with its digit. */
    void setEntry(double[] entry, double[] x, double[] y, int digit) {
        System.arraycopy(x, 0, entry, 0, SIZE);
        System.arraycopy(y, 0, entry, SIZE, SIZE);
        for (int at = SIZE - LANES; at < SIZE; at++) {
            entry[at] += digit * Kernels.LABEL;
        }
    }

    /** A wrong entry would still give a point on the curve, so that check alone would let it pass. */
    static void requireNoMismatch(double[] mismatch) {
        for (double distance : mismatch) {
            if (distance != 0) {
                throw new ArithmeticFault("a table look-up returned another entry");
            }
        }
    }

    /** The lanes share one 10×26 inversion, so none may be zero. */
    @Override
    public void invert(double[] r, double[] a) {
        for (int lane = 0; lane < LANES; lane++) {
            get(values.get(lane), a, lane);
            acrossLanes.push(values.get(lane));
        }
        for (int lane = LANES - 1; lane >= 0; lane--) {
            set(r, lane, acrossLanes.pop(values.get(lane)));
        }
        acrossLanes.wipe();
        values.wipe(FieldElement::clear);
    }

    /** Forgets the last value that crossed between the two forms. */
    final void wipe() {
        Arrays.fill(limbs, 0);
    }

    /** Puts a value in one lane, at magnitude 1. */
    void set(double[] r, int lane, FieldElement value) {
        set(r, lane, LANES, value);
    }

    /** Writes the six limbs of a value {@code stride} apart. */
    final void set(double[] r, int at, int stride, FieldElement value) {
        long[] a = limbs;
        value.toLimbs(a);
        FieldLimbs.foldAndCarry(a);
        r[at] = (double) ((a[0] | (a[1] << 26)) & MASK);
        r[at + stride] = (double) (((a[1] >>> 17) | (a[2] << 9) | (a[3] << 35)) & MASK);
        r[at + 2 * stride] = (double) (((a[3] >>> 8) | (a[4] << 18)) & MASK);
        r[at + 3 * stride] = (double) (((a[4] >>> 25) | (a[5] << 1) | (a[6] << 27)) & MASK);
        r[at + 4 * stride] = (double) (((a[6] >>> 16) | (a[7] << 10) | (a[8] << 36)) & MASK);
        r[at + 5 * stride] = (double) ((a[8] >>> 7) | (a[9] << 19));
    }

    /** Puts a value in every lane. */
    final double[] broadcast(FieldElement value) {
        double[] r = element();
        for (int lane = 0; lane < LANES; lane++) {
            set(r, lane, value);
        }
        return r;
    }

    /** Reads one lane, of magnitude 8 at most, into an element of magnitude 1. */
    void get(FieldElement r, double[] a, int lane) {
        // Adding 64·p makes the value positive; then 256 bits stay and the excess is folded back.
        long t0 = (long) a[lane] - (0x1000003D1L << 6);
        long t1 = (long) a[lane + LANES] + (t0 >> 43);
        long t2 = (long) a[lane + 2 * LANES] + (t1 >> 43);
        long t3 = (long) a[lane + 3 * LANES] + (t2 >> 43);
        long t4 = (long) a[lane + 4 * LANES] + (t3 >> 43);
        long t5 = (long) a[lane + 5 * LANES] + (t4 >> 43) + (1L << 47);
        Limbs.setWords(
                limbs,
                (t0 & MASK) | (t1 << 43),
                ((t1 & MASK) >>> 21) | (t2 << 22),
                ((t2 & MASK) >>> 42) | ((t3 & MASK) << 1) | (t4 << 44),
                ((t4 & MASK) >>> 20) | (t5 << 23));
        long excess = (t5 >>> 41) & 0x7F;
        limbs[0] += excess * 977;
        limbs[1] += excess << 6;
        r.setLimbs(limbs, 1);
    }

    /** Reads one lane of a point. */
    void get(Projective<FieldElement> r, Projective<double[]> p, int lane) {
        get(r.x(), p.x(), lane);
        get(r.y(), p.y(), lane);
        get(r.z(), p.z(), lane);
    }

    /** Copies one lane to another, times +1 or −1. */
    void copyLane(double[] r, int to, double[] a, int from, double sign) {
        setLane(r, to, a, from, LANES, sign);
    }

    /** Copies six limbs, {@code stride} apart, to a lane, times +1 or −1. */
    static void setLane(double[] r, int lane, double[] source, int at, int stride, double sign) {
        r[lane + 5 * LANES] = sign * source[at + 5 * stride];
        r[lane] = sign * source[at];
        r[lane + LANES] = sign * source[at + stride];
        r[lane + 2 * LANES] = sign * source[at + 2 * stride];
        r[lane + 3 * LANES] = sign * source[at + 3 * stride];
        r[lane + 4 * LANES] = sign * source[at + 4 * stride];
    }
}
