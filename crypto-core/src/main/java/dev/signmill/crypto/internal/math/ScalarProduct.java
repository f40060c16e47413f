package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.MASK;

/** The unrolled product of two numbers below n, partly reduced. */
final class ScalarProduct {
    // 2^260 mod n, 133 bits: what a unit of column 10 is worth in columns 0 to 5.
    private static final long C0 = 0x9BEBF0;
    private static final long C1 = 0x285CCBF;
    private static final long C2 = 0x3C4402D;
    private static final long C3 = 0x2542DD7;
    private static final long C4 = 0x551231;
    private static final long C5 = 0x5;

    private ScalarProduct() {}

    /*
     * Columns 10 and up of the product become the limbs h, below 2^252 in all. Folding them down reaches column 14;
     * those columns become g, below 2^126, which folds into columns 0 to 9. No column holds more than twenty products
     * of two limbs, so none passes 2^57. The result is carried, and its last limb is below 2^32.
     */
    // spotless:off
    static void mul(long[] r, long[] a, long[] b) {
        long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4];
        long a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8], a9 = a[9];
        long b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3], b4 = b[4];
        long b5 = b[5], b6 = b[6], b7 = b[7], b8 = b[8], b9 = b[9];
        long t = a0 * b9 + a1 * b8 + a2 * b7 + a3 * b6 + a4 * b5 + a5 * b4 + a6 * b3 + a7 * b2 + a8 * b1 + a9 * b0;
        long ninth = t & MASK;
        t = (t >>> 26) + a1 * b9 + a2 * b8 + a3 * b7 + a4 * b6 + a5 * b5 + a6 * b4 + a7 * b3 + a8 * b2 + a9 * b1;
        long h0 = t & MASK;
        t = (t >>> 26) + a2 * b9 + a3 * b8 + a4 * b7 + a5 * b6 + a6 * b5 + a7 * b4 + a8 * b3 + a9 * b2;
        long h1 = t & MASK;
        t = (t >>> 26) + a3 * b9 + a4 * b8 + a5 * b7 + a6 * b6 + a7 * b5 + a8 * b4 + a9 * b3;
        long h2 = t & MASK;
        t = (t >>> 26) + a4 * b9 + a5 * b8 + a6 * b7 + a7 * b6 + a8 * b5 + a9 * b4;
        long h3 = t & MASK;
        t = (t >>> 26) + a5 * b9 + a6 * b8 + a7 * b7 + a8 * b6 + a9 * b5;
        long h4 = t & MASK;
        t = (t >>> 26) + a6 * b9 + a7 * b8 + a8 * b7 + a9 * b6;
        long h5 = t & MASK;
        t = (t >>> 26) + a7 * b9 + a8 * b8 + a9 * b7;
        long h6 = t & MASK;
        t = (t >>> 26) + a8 * b9 + a9 * b8;
        long h7 = t & MASK;
        t = (t >>> 26) + a9 * b9;
        long h8 = t & MASK;
        long h9 = t >>> 26;

        t = ninth + h9 * C0 + h8 * C1 + h7 * C2 + h6 * C3 + h5 * C4 + h4 * C5;
        ninth = t & MASK;
        t = (t >>> 26) + h9 * C1 + h8 * C2 + h7 * C3 + h6 * C4 + h5 * C5;
        long g0 = t & MASK;
        t = (t >>> 26) + h9 * C2 + h8 * C3 + h7 * C4 + h6 * C5;
        long g1 = t & MASK;
        t = (t >>> 26) + h9 * C3 + h8 * C4 + h7 * C5;
        long g2 = t & MASK;
        t = (t >>> 26) + h9 * C4 + h8 * C5;
        long g3 = t & MASK;
        long g4 = (t >>> 26) + h9 * C5;

        t = a0 * b0 + h0 * C0 + g0 * C0;
        r[0] = t & MASK;
        t = (t >>> 26) + a0 * b1 + a1 * b0 + h1 * C0 + h0 * C1 + g1 * C0 + g0 * C1;
        r[1] = t & MASK;
        t = (t >>> 26) + a0 * b2 + a1 * b1 + a2 * b0 + h2 * C0 + h1 * C1 + h0 * C2 + g2 * C0 + g1 * C1 + g0 * C2;
        r[2] = t & MASK;
        t = (t >>> 26) + a0 * b3 + a1 * b2 + a2 * b1 + a3 * b0 + h3 * C0 + h2 * C1 + h1 * C2 + h0 * C3 + g3 * C0
                + g2 * C1 + g1 * C2 + g0 * C3;
        r[3] = t & MASK;
        t = (t >>> 26) + a0 * b4 + a1 * b3 + a2 * b2 + a3 * b1 + a4 * b0 + h4 * C0 + h3 * C1 + h2 * C2 + h1 * C3
                + h0 * C4 + g4 * C0 + g3 * C1 + g2 * C2 + g1 * C3 + g0 * C4;
        r[4] = t & MASK;
        t = (t >>> 26) + a0 * b5 + a1 * b4 + a2 * b3 + a3 * b2 + a4 * b1 + a5 * b0 + h5 * C0 + h4 * C1 + h3 * C2
                + h2 * C3 + h1 * C4 + h0 * C5 + g4 * C1 + g3 * C2 + g2 * C3 + g1 * C4 + g0 * C5;
        r[5] = t & MASK;
        t = (t >>> 26) + a0 * b6 + a1 * b5 + a2 * b4 + a3 * b3 + a4 * b2 + a5 * b1 + a6 * b0 + h6 * C0 + h5 * C1
                + h4 * C2 + h3 * C3 + h2 * C4 + h1 * C5 + g4 * C2 + g3 * C3 + g2 * C4 + g1 * C5;
        r[6] = t & MASK;
        t = (t >>> 26) + a0 * b7 + a1 * b6 + a2 * b5 + a3 * b4 + a4 * b3 + a5 * b2 + a6 * b1 + a7 * b0 + h7 * C0
                + h6 * C1 + h5 * C2 + h4 * C3 + h3 * C4 + h2 * C5 + g4 * C3 + g3 * C4 + g2 * C5;
        r[7] = t & MASK;
        t = (t >>> 26) + a0 * b8 + a1 * b7 + a2 * b6 + a3 * b5 + a4 * b4 + a5 * b3 + a6 * b2 + a7 * b1 + a8 * b0
                + h8 * C0 + h7 * C1 + h6 * C2 + h5 * C3 + h4 * C4 + h3 * C5 + g4 * C4 + g3 * C5;
        r[8] = t & MASK;
        r[9] = (t >>> 26) + ninth + g4 * C5;
    }
    // spotless:on
}
