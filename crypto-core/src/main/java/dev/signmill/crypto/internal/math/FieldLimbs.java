package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.MASK;

/**
 * Arithmetic modulo p = 2^256 − 2^32 − 977 on bare limbs. At magnitude m a limb is at most 2m·(2^26 − 1), the last
 * 2m·(2^22 − 1). {@code FieldElement} states and checks the contracts.
 */
public final class FieldLimbs {
    public static final long[] P = Limbs.constant("fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f");
    public static final long TOP_MASK = (1L << 22) - 1;

    /** 2^260 mod p: what a unit of column 5 is worth in column 0. */
    private static final long FOLD = 0x1000003D10L;

    private FieldLimbs() {}

    /*
     * A product takes the limbs in pairs: 25 wide multiplications are a quarter faster than 100 narrow ones. Column k,
     * of weight 2^(52k), gets the low 52 bits of each a[i]·b[k − i] and the high bits from the column before.
     *
     * At magnitude 8 a pair is below 2^56 and the last below 2^52. So a high part is below 2^60, a column holds at most
     * four full ones, and with all that is folded and carried into it stays below 2^63.
     */
    // spotless:off
    public static void mul(long[] r, long[] a, long[] b) {
        long a4 = pair(a, 8), a3 = pair(a, 6), a2 = pair(a, 4), a1 = pair(a, 2), a0 = pair(a, 0);
        long b4 = pair(b, 8), b3 = pair(b, 6), b2 = pair(b, 4), b1 = pair(b, 2), b0 = pair(b, 0);
        long low4 = low(a0, b4) + low(a1, b3) + low(a2, b2) + low(a3, b1) + low(a4, b0);

        long column5 = high(a0, b4) + high(a1, b3) + high(a2, b2) + high(a3, b1) + high(a4, b0)
                + low(a1, b4) + low(a2, b3) + low(a3, b2) + low(a4, b1);
        long t = foldLow(column5) + low(a0, b0);
        unpair(r, 0, t);

        long column6 = high(a1, b4) + high(a2, b3) + high(a3, b2) + high(a4, b1) + low(a2, b4) + low(a3, b3) + low(a4, b2);
        t = (t >>> 52) + foldHigh(column5) + high(a0, b0)
                + foldLow(column6) + low(a0, b1) + low(a1, b0);
        unpair(r, 2, t);

        long column7 = high(a2, b4) + high(a3, b3) + high(a4, b2) + low(a3, b4) + low(a4, b3);
        t = (t >>> 52) + foldHigh(column6) + high(a0, b1) + high(a1, b0)
                + foldLow(column7) + low(a0, b2) + low(a1, b1) + low(a2, b0);
        unpair(r, 4, t);

        long column8 = high(a3, b4) + high(a4, b3) + low(a4, b4);
        t = (t >>> 52) + foldHigh(column7) + high(a0, b2) + high(a1, b1) + high(a2, b0)
                + foldLow(column8) + low(a0, b3) + low(a1, b2) + low(a2, b1) + low(a3, b0);
        unpair(r, 6, t);

        long column9 = high(a4, b4);
        t = (t >>> 52) + foldHigh(column8) + high(a0, b3) + high(a1, b2) + high(a2, b1) + high(a3, b0)
                + foldLow(column9) + low4;
        finish(r, t, foldHigh(column9));
    }

    public static void sqr(long[] r, long[] a) {
        long a4 = pair(a, 8), a3 = pair(a, 6), a2 = pair(a, 4), a1 = pair(a, 2), a0 = pair(a, 0);
        long d0 = 2 * a0, d1 = 2 * a1, d2 = 2 * a2, d3 = 2 * a3;
        long low4 = low(d0, a4) + low(d1, a3) + low(a2, a2);

        long column5 = high(d0, a4) + high(d1, a3) + high(a2, a2)
                + low(d1, a4) + low(d2, a3);
        long t = foldLow(column5) + low(a0, a0);
        unpair(r, 0, t);

        long column6 = high(d1, a4) + high(d2, a3) + low(d2, a4) + low(a3, a3);
        t = (t >>> 52) + foldHigh(column5) + high(a0, a0)
                + foldLow(column6) + low(d0, a1);
        unpair(r, 2, t);

        long column7 = high(d2, a4) + high(a3, a3) + low(d3, a4);
        t = (t >>> 52) + foldHigh(column6) + high(d0, a1)
                + foldLow(column7) + low(d0, a2) + low(a1, a1);
        unpair(r, 4, t);

        long column8 = high(d3, a4) + low(a4, a4);
        t = (t >>> 52) + foldHigh(column7) + high(d0, a2) + high(a1, a1)
                + foldLow(column8) + low(d0, a3) + low(d1, a2);
        unpair(r, 6, t);

        long column9 = high(a4, a4);
        t = (t >>> 52) + foldHigh(column8) + high(d0, a3) + high(d1, a2)
                + foldLow(column9) + low4;
        finish(r, t, foldHigh(column9));
    }
    // spotless:on

    /** Two limbs as one number, times 2^6: a product of two then has its high part in the upper 64 bits. */
    static long pair(long[] a, int index) {
        return (a[index + 1] << 32) + (a[index] << 6);
    }

    static void unpair(long[] r, int index, long column) {
        r[index + 1] = (column >>> 26) & MASK;
        r[index] = column & MASK;
    }

    static long high(long a, long b) {
        return Math.multiplyHigh(a, b);
    }

    static long low(long a, long b) {
        return (a * b) >>> 12;
    }

    private static long foldHigh(long column) {
        return high(column, FOLD << 12);
    }

    private static long foldLow(long column) {
        return low(column, FOLD << 12);
    }

    /** Folds all that is above 2^256, less than 2^41, once more. Limb 2 ends below 2^26 + 2^22: magnitude 1. */
    private static void finish(long[] r, long column4, long column5) {
        long excess = (column4 >>> 48) + (column5 << 4);
        r[9] = (column4 >>> 26) & TOP_MASK;
        r[8] = column4 & MASK;
        long t = r[0] + excess * 977;
        r[0] = t & MASK;
        t = (t >>> 26) + r[1] + (excess << 6);
        r[1] = t & MASK;
        r[2] += t >>> 26;
    }

    /** r = a − b + 2(m + 1)·p, which keeps every limb positive while b has magnitude m at most. */
    public static void subtract(long[] r, long[] a, long[] b, int m) {
        long multiple = 2L * (m + 1);
        long middle = multiple * MASK;
        r[9] = a[9] - b[9] + multiple * TOP_MASK;
        r[8] = a[8] - b[8] + middle;
        r[7] = a[7] - b[7] + middle;
        r[6] = a[6] - b[6] + middle;
        r[5] = a[5] - b[5] + middle;
        r[4] = a[4] - b[4] + middle;
        r[3] = a[3] - b[3] + middle;
        r[2] = a[2] - b[2] + middle;
        r[1] = a[1] - b[1] + multiple * (MASK - 64);
        r[0] = a[0] - b[0] + multiple * (MASK - 976);
    }

    /** Brings any magnitude to 1, by one carry from each limb to the next. No carry waits for another. */
    public static void normalizeWeak(long[] r) {
        long excess = r[9] >>> 22;
        r[9] = (r[9] & TOP_MASK) + (r[8] >>> 26);
        r[8] = (r[8] & MASK) + (r[7] >>> 26);
        r[7] = (r[7] & MASK) + (r[6] >>> 26);
        r[6] = (r[6] & MASK) + (r[5] >>> 26);
        r[5] = (r[5] & MASK) + (r[4] >>> 26);
        r[4] = (r[4] & MASK) + (r[3] >>> 26);
        r[3] = (r[3] & MASK) + (r[2] >>> 26);
        r[2] = (r[2] & MASK) + (r[1] >>> 26);
        r[1] = (r[1] & MASK) + (r[0] >>> 26) + (excess << 6);
        r[0] = (r[0] & MASK) + excess * 977;
    }

    /** Leaves a carried number below 2^256 + 2^241, and so below 2p. */
    public static void foldAndCarry(long[] r) {
        long excess = r[9] >>> 22;
        r[9] &= TOP_MASK;
        r[0] += excess * 977;
        r[1] += excess << 6;
        Limbs.carry(r);
    }

    /** The flag for a ≡ 0: folded and carried, it would be 0 or p. */
    public static int normalizesToZero(long[] a) {
        long excess = a[9] >>> 22;
        long t = excess * (977 + (1L << 32));
        long notZero = 0;
        long notP = 0;
        for (int i = 0; i < 9; i++) {
            t += a[i];
            notZero |= t & MASK;
            notP |= (t & MASK) ^ P[i];
            t >>>= 26;
        }
        t += a[9] & TOP_MASK;
        return Limbs.isZero(notZero | t) | Limbs.isZero(notP | (t ^ TOP_MASK));
    }

    /** As {@link #normalizesToZero}; the lowest limb nearly always settles it. */
    public static boolean normalizesToZeroVar(long[] a) {
        long lowest = (a[0] + (a[9] >>> 22) * 977) & MASK;
        return (lowest == 0 || lowest == P[0]) && normalizesToZero(a) == 1;
    }
}
