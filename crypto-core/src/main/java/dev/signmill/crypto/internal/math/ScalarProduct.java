package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.MASK;

import java.lang.invoke.VarHandle;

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
     * those columns become g, below 2^126, which joins h to fold into columns 0 to 9. No column holds more than twenty products
     * of two limbs, so none passes 2^57. The result is carried, and its last limb is below 2^32.
     */
    // spotless:off
    static void mul(long[] r, long[] a, long[] b) {
        long t = a[9] * b[0] + a[8] * b[1] + a[7] * b[2] + a[6] * b[3] + a[5] * b[4] + a[4] * b[5] + a[3] * b[6]
                + a[2] * b[7] + a[1] * b[8] + a[0] * b[9];
        long ninth = t & MASK;
        t = (t >>> 26) + a[9] * b[1] + a[8] * b[2] + a[7] * b[3] + a[6] * b[4] + a[5] * b[5] + a[4] * b[6]
                + a[3] * b[7] + a[2] * b[8] + a[1] * b[9];
        endColumn();
        long h0 = t & MASK;
        t = (t >>> 26) + a[9] * b[2] + a[8] * b[3] + a[7] * b[4] + a[6] * b[5] + a[5] * b[6] + a[4] * b[7]
                + a[3] * b[8] + a[2] * b[9];
        endColumn();
        long h1 = t & MASK;
        t = (t >>> 26) + a[9] * b[3] + a[8] * b[4] + a[7] * b[5] + a[6] * b[6] + a[5] * b[7] + a[4] * b[8]
                + a[3] * b[9];
        endColumn();
        long h2 = t & MASK;
        t = (t >>> 26) + a[9] * b[4] + a[8] * b[5] + a[7] * b[6] + a[6] * b[7] + a[5] * b[8] + a[4] * b[9];
        endColumn();
        long h3 = t & MASK;
        t = (t >>> 26) + a[9] * b[5] + a[8] * b[6] + a[7] * b[7] + a[6] * b[8] + a[5] * b[9];
        endColumn();
        long h4 = t & MASK;
        t = (t >>> 26) + a[9] * b[6] + a[8] * b[7] + a[7] * b[8] + a[6] * b[9];
        endColumn();
        long h5 = t & MASK;
        t = (t >>> 26) + a[9] * b[7] + a[8] * b[8] + a[7] * b[9];
        endColumn();
        long h6 = t & MASK;
        t = (t >>> 26) + a[9] * b[8] + a[8] * b[9];
        endColumn();
        long h7 = t & MASK;
        t = (t >>> 26) + a[9] * b[9];
        endColumn();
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
        h0 += g0; h1 += g1; h2 += g2; h3 += g3; h4 += g4;
        ninth += g4 * C5;

        endColumn();
        t = a[0] * b[0] + h0 * C0;
        long r0 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[1] * b[0] + a[0] * b[1] + h1 * C0 + h0 * C1;
        long r1 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[2] * b[0] + a[1] * b[1] + a[0] * b[2] + h2 * C0 + h1 * C1 + h0 * C2;
        long r2 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[3] * b[0] + a[2] * b[1] + a[1] * b[2] + a[0] * b[3] + h3 * C0 + h2 * C1 + h1 * C2
                + h0 * C3;
        long r3 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[4] * b[0] + a[3] * b[1] + a[2] * b[2] + a[1] * b[3] + a[0] * b[4] + h4 * C0 + h3 * C1
                + h2 * C2 + h1 * C3 + h0 * C4;
        long r4 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[5] * b[0] + a[4] * b[1] + a[3] * b[2] + a[2] * b[3] + a[1] * b[4] + a[0] * b[5]
                + h5 * C0 + h4 * C1 + h3 * C2 + h2 * C3 + h1 * C4 + h0 * C5;
        long r5 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[6] * b[0] + a[5] * b[1] + a[4] * b[2] + a[3] * b[3] + a[2] * b[4] + a[1] * b[5]
                + a[0] * b[6] + h6 * C0 + h5 * C1 + h4 * C2 + h3 * C3 + h2 * C4 + h1 * C5;
        long r6 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[7] * b[0] + a[6] * b[1] + a[5] * b[2] + a[4] * b[3] + a[3] * b[4] + a[2] * b[5]
                + a[1] * b[6] + a[0] * b[7] + h7 * C0 + h6 * C1 + h5 * C2 + h4 * C3 + h3 * C4 + h2 * C5;
        long r7 = t & MASK;
        endColumn();
        t = (t >>> 26) + a[8] * b[0] + a[7] * b[1] + a[6] * b[2] + a[5] * b[3] + a[4] * b[4] + a[3] * b[5]
                + a[2] * b[6] + a[1] * b[7] + a[0] * b[8] + h8 * C0 + h7 * C1 + h6 * C2 + h5 * C3 + h4 * C4
                + h3 * C5;
        long r8 = t & MASK;
        r[9] = (t >>> 26) + ninth;
        r[8] = r8; r[7] = r7; r[6] = r6; r[5] = r5; r[4] = r4; r[3] = r3; r[2] = r2; r[1] = r1; r[0] = r0;
    }
    // spotless:on

    /**
     * Emits no instruction on x86, but keeps C2 from moving loads across it. Without it C2 computes all hundred products
     * of a multiplication first and spills them.
     */
    private static void endColumn() {
        VarHandle.acquireFence();
    }
}
