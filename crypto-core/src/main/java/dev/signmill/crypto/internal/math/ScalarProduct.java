package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.FieldLimbs.high;
import static dev.signmill.crypto.internal.math.FieldLimbs.low;
import static dev.signmill.crypto.internal.math.FieldLimbs.pair;
import static dev.signmill.crypto.internal.math.FieldLimbs.unpair;

/** The unrolled product of two carried numbers below n, with the limbs in pairs as in {@link FieldLimbs}. */
final class ScalarProduct {
    // 2^256 − n, 129 bits, in columns of 52.
    private static final long D0 = 0xDA1732FC9BEBFL;
    private static final long D1 = 0x1950B75FC4402L;
    private static final long D2 = 0x1455123L;

    // 2^260 mod n: what a unit of column 5 is worth in columns 0 to 2. Times 2^6, as a pair is.
    private static final long C0 = 0xA1732FC9BEBF0L << 6;
    private static final long C1 = 0x950B75FC4402DL << 6;
    private static final long C2 = 0x14551231L << 6;

    private static final long TOP_MASK = (1L << 48) - 1;

    private ScalarProduct() {}

    /*
     * A column of the product is at most nine numbers below 2^52. Columns 9 to 5 fold down in turn, each into the four
     * that start five below it; none has passed 2^56 by its turn, and columns 0 to 4 end below 2^58. What then lies above
     * 2^256 is below 2^10, and folds once more. The result is below 2^256 + 2^215, and so below 2n.
     */
    // spotless:off
    static void mul(long[] r, long[] a, long[] b) {
        long a4 = pair(a, 8), a3 = pair(a, 6), a2 = pair(a, 4), a1 = pair(a, 2), a0 = pair(a, 0);
        long b4 = pair(b, 8), b3 = pair(b, 6), b2 = pair(b, 4), b1 = pair(b, 2), b0 = pair(b, 0);
        long t9 = high(a4, b4) << 6;
        long t8 = (high(a3, b4) + high(a4, b3) + low(a4, b4)) << 6;
        long t7 = (high(a2, b4) + high(a3, b3) + high(a4, b2) + low(a3, b4) + low(a4, b3)
                + high(t9, C2)) << 6;
        long t6 = (high(a1, b4) + high(a2, b3) + high(a3, b2) + high(a4, b1) + low(a2, b4) + low(a3, b3) + low(a4, b2)
                + high(t9, C1) + low(t9, C2) + high(t8, C2)) << 6;
        long t5 = (high(a0, b4) + high(a1, b3) + high(a2, b2) + high(a3, b1) + high(a4, b0)
                + low(a1, b4) + low(a2, b3) + low(a3, b2) + low(a4, b1)
                + high(t9, C0) + low(t9, C1) + high(t8, C1) + low(t8, C2) + high(t7, C2)) << 6;
        long t4 = high(a0, b3) + high(a1, b2) + high(a2, b1) + high(a3, b0)
                + low(a0, b4) + low(a1, b3) + low(a2, b2) + low(a3, b1) + low(a4, b0)
                + low(t9, C0) + high(t8, C0) + low(t8, C1) + high(t7, C1) + low(t7, C2) + high(t6, C2);
        long excess = t4 >>> 48;

        long t = low(a0, b0) + low(t5, C0) + excess * D0;
        unpair(r, 0, t);
        t = (t >>> 52) + high(a0, b0) + low(a0, b1) + low(a1, b0)
                + low(t6, C0) + high(t5, C0) + low(t5, C1) + excess * D1;
        unpair(r, 2, t);
        t = (t >>> 52) + high(a0, b1) + high(a1, b0) + low(a0, b2) + low(a1, b1) + low(a2, b0)
                + low(t7, C0) + high(t6, C0) + low(t6, C1) + high(t5, C1) + low(t5, C2) + excess * D2;
        unpair(r, 4, t);
        t = (t >>> 52) + high(a0, b2) + high(a1, b1) + high(a2, b0) + low(a0, b3) + low(a1, b2) + low(a2, b1) + low(a3, b0)
                + low(t8, C0) + high(t7, C0) + low(t7, C1) + high(t6, C1) + low(t6, C2) + high(t5, C2);
        unpair(r, 6, t);
        unpair(r, 8, (t >>> 52) + (t4 & TOP_MASK));
    }
    // spotless:on
}
