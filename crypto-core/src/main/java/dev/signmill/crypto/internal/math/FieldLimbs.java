package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.MASK;

/**
 * Arithmetic modulo p = 2^256 − 2^32 − 977 on bare limbs. At magnitude m a limb is at most 2m·(2^26 − 1), the last
 * 2m·(2^22 − 1). {@code FieldElement} states and checks the contracts.
 */
public final class FieldLimbs {
    public static final long[] P = Limbs.constant("fffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f");
    public static final long TOP_MASK = (1L << 22) - 1;

    /** 2^260 mod p: what a unit of column 10 is worth in column 0. */
    private static final long FOLD = 0x1000003D10L;

    private FieldLimbs() {}

    /*
     * Column k of a product is the sum of a[i]·b[k − i]. "high" walks columns 9 to 18 and hands 26 bits of each to
     * "low", which walks columns 0 to 8.
     *
     * At magnitude 8 a limb is below 2^30 and the last below 2^26, so the fullest column, 8, is below 9·2^60. The
     * folded part adds 4.01·2^60 and the carry 2^38: less than 2^64, read as unsigned.
     */
    // spotless:off
    public static void mul(long[] r, long[] a, long[] b) {
        long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4];
        long a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8], a9 = a[9];
        long b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3], b4 = b[4];
        long b5 = b[5], b6 = b[6], b7 = b[7], b8 = b[8], b9 = b[9];
        long high = a0 * b9 + a1 * b8 + a2 * b7 + a3 * b6 + a4 * b5 + a5 * b4 + a6 * b3 + a7 * b2 + a8 * b1 + a9 * b0;
        long ninth = high & MASK;
        high = (high >>> 26) + a1 * b9 + a2 * b8 + a3 * b7 + a4 * b6 + a5 * b5 + a6 * b4 + a7 * b3 + a8 * b2 + a9 * b1;
        long low = (high & MASK) * FOLD + a0 * b0;
        r[0] = low & MASK;
        high = (high >>> 26) + a2 * b9 + a3 * b8 + a4 * b7 + a5 * b6 + a6 * b5 + a7 * b4 + a8 * b3 + a9 * b2;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b1 + a1 * b0;
        r[1] = low & MASK;
        high = (high >>> 26) + a3 * b9 + a4 * b8 + a5 * b7 + a6 * b6 + a7 * b5 + a8 * b4 + a9 * b3;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b2 + a1 * b1 + a2 * b0;
        r[2] = low & MASK;
        high = (high >>> 26) + a4 * b9 + a5 * b8 + a6 * b7 + a7 * b6 + a8 * b5 + a9 * b4;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b3 + a1 * b2 + a2 * b1 + a3 * b0;
        r[3] = low & MASK;
        high = (high >>> 26) + a5 * b9 + a6 * b8 + a7 * b7 + a8 * b6 + a9 * b5;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b4 + a1 * b3 + a2 * b2 + a3 * b1 + a4 * b0;
        r[4] = low & MASK;
        high = (high >>> 26) + a6 * b9 + a7 * b8 + a8 * b7 + a9 * b6;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b5 + a1 * b4 + a2 * b3 + a3 * b2 + a4 * b1 + a5 * b0;
        r[5] = low & MASK;
        high = (high >>> 26) + a7 * b9 + a8 * b8 + a9 * b7;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b6 + a1 * b5 + a2 * b4 + a3 * b3 + a4 * b2 + a5 * b1
                + a6 * b0;
        r[6] = low & MASK;
        high = (high >>> 26) + a8 * b9 + a9 * b8;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b7 + a1 * b6 + a2 * b5 + a3 * b4 + a4 * b3 + a5 * b2
                + a6 * b1 + a7 * b0;
        r[7] = low & MASK;
        high = (high >>> 26) + a9 * b9;
        low = (low >>> 26) + (high & MASK) * FOLD + a0 * b8 + a1 * b7 + a2 * b6 + a3 * b5 + a4 * b4 + a5 * b3
                + a6 * b2 + a7 * b1 + a8 * b0;
        r[8] = low & MASK;
        finish(r, (low >>> 26) + (high >>> 26) * FOLD + ninth);
    }

    public static void sqr(long[] r, long[] a) {
        long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4];
        long a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8], a9 = a[9];
        long d0 = 2 * a0, d1 = 2 * a1, d2 = 2 * a2, d3 = 2 * a3, d4 = 2 * a4;
        long d5 = 2 * a5, d6 = 2 * a6, d7 = 2 * a7, d8 = 2 * a8;
        long high = d0 * a9 + d1 * a8 + d2 * a7 + d3 * a6 + d4 * a5;
        long ninth = high & MASK;
        high = (high >>> 26) + d1 * a9 + d2 * a8 + d3 * a7 + d4 * a6 + a5 * a5;
        long low = (high & MASK) * FOLD + a0 * a0;
        r[0] = low & MASK;
        high = (high >>> 26) + d2 * a9 + d3 * a8 + d4 * a7 + d5 * a6;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a1;
        r[1] = low & MASK;
        high = (high >>> 26) + d3 * a9 + d4 * a8 + d5 * a7 + a6 * a6;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a2 + a1 * a1;
        r[2] = low & MASK;
        high = (high >>> 26) + d4 * a9 + d5 * a8 + d6 * a7;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a3 + d1 * a2;
        r[3] = low & MASK;
        high = (high >>> 26) + d5 * a9 + d6 * a8 + a7 * a7;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a4 + d1 * a3 + a2 * a2;
        r[4] = low & MASK;
        high = (high >>> 26) + d6 * a9 + d7 * a8;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a5 + d1 * a4 + d2 * a3;
        r[5] = low & MASK;
        high = (high >>> 26) + d7 * a9 + a8 * a8;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a6 + d1 * a5 + d2 * a4 + a3 * a3;
        r[6] = low & MASK;
        high = (high >>> 26) + d8 * a9;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a7 + d1 * a6 + d2 * a5 + d3 * a4;
        r[7] = low & MASK;
        high = (high >>> 26) + a9 * a9;
        low = (low >>> 26) + (high & MASK) * FOLD + d0 * a8 + d1 * a7 + d2 * a6 + d3 * a5 + a4 * a4;
        r[8] = low & MASK;
        finish(r, (low >>> 26) + (high >>> 26) * FOLD + ninth);
    }
    // spotless:on

    /** Folds what column 9 (below 2^63) holds above 2^256. Limb 2 ends below 2^26 + 2^22: magnitude 1. */
    private static void finish(long[] r, long ninth) {
        long excess = ninth >>> 22;
        long t = r[0] + excess * 977;
        r[0] = t & MASK;
        t = (t >>> 26) + r[1] + (excess << 6);
        r[1] = t & MASK;
        r[2] += t >>> 26;
        r[9] = ninth & TOP_MASK;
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

    /** Leaves a carried number below 2^256 + 2^241, and so below 2p. */
    public static void normalizeWeak(long[] r) {
        long excess = r[9] >>> 22;
        r[9] &= TOP_MASK;
        r[0] += excess * 977;
        r[1] += excess << 6;
        Limbs.carry(r);
    }

    /** The flag for a ≡ 0: weakly normalized, it would be 0 or p. */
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
