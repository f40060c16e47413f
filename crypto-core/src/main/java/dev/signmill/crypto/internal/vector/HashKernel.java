package dev.signmill.crypto.internal.vector;

import static jdk.incubator.vector.IntVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.ROR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * SHA-256's compression function (FIPS 180-4, section 6.2.2) on a vector of blocks. An array holds word 0 of every lane,
 * then word 1, and so on. No branch or index depends on a value. Given an empty destination, it returns at once.
 */
public final class HashKernel {
    public static final int LANES = 2 * Kernels.LANES;

    private static final int W = LANES;
    private static final VectorSpecies<Integer> S = VectorSpecies.of(int.class, VectorShape.forBitSize(32 * W));

    /** See {@code Kernels.DOUBLES}. */
    private static final Class<? extends IntVector> INTS = IntVector.zero(S).getClass();

    private HashKernel() {}

    /**
     * r = the state after the block in the first 16 words; r may be the state. Each round also writes the word 16 places
     * on, while it waits for the round before. So there is room for 80.
     */
    public static void compress(int[] r, int[] state, int[] words, int[] constants) {
        if (r.length == 0) {
            return;
        }
        IntVector a = fromArray(S, state, 0), b = fromArray(S, state, W);
        IntVector c = fromArray(S, state, 2 * W), d = fromArray(S, state, 3 * W);
        IntVector e = fromArray(S, state, 4 * W), f = fromArray(S, state, 5 * W);
        IntVector g = fromArray(S, state, 6 * W), h = fromArray(S, state, 7 * W);
        for (int t = 0; t < constants.length; t++) {
            int at = (t + 16) * W;
            IntVector far = fromArray(S, words, at - 15 * W);
            IntVector near = fromArray(S, words, at - 2 * W);
            IntVector word = far.lanewise(ROR, 7)
                    .lanewise(XOR, far.lanewise(ROR, 18))
                    .lanewise(XOR, far.lanewise(LSHR, 3))
                    .add(fromArray(S, words, at - 16 * W))
                    .add(fromArray(S, words, at - 7 * W))
                    .add(near.lanewise(ROR, 17)
                            .lanewise(XOR, near.lanewise(ROR, 19))
                            .lanewise(XOR, near.lanewise(LSHR, 10)));
            INTS.cast(word).intoArray(words, at);
            a = INTS.cast(a);
            b = INTS.cast(b);
            c = INTS.cast(c);
            d = INTS.cast(d);
            e = INTS.cast(e);
            f = INTS.cast(f);
            g = INTS.cast(g);
            h = INTS.cast(h);
            IntVector first = fromArray(S, words, t * W)
                    .add(constants[t])
                    .add(h)
                    .add(f.lanewise(XOR, g).and(e).lanewise(XOR, g))
                    .add(e.lanewise(ROR, 6).lanewise(XOR, e.lanewise(ROR, 11)).lanewise(XOR, e.lanewise(ROR, 25)));
            IntVector second = a.lanewise(ROR, 2)
                    .lanewise(XOR, a.lanewise(ROR, 13))
                    .lanewise(XOR, a.lanewise(ROR, 22))
                    .add(b.or(c).and(a).or(b.and(c)));
            h = g;
            g = f;
            f = e;
            e = d.add(first);
            d = c;
            c = b;
            b = a;
            a = first.add(second);
        }
        INTS.cast(INTS.cast(a).add(fromArray(S, state, 0))).intoArray(r, 0);
        INTS.cast(INTS.cast(b).add(fromArray(S, state, W))).intoArray(r, W);
        INTS.cast(INTS.cast(c).add(fromArray(S, state, 2 * W))).intoArray(r, 2 * W);
        INTS.cast(INTS.cast(d).add(fromArray(S, state, 3 * W))).intoArray(r, 3 * W);
        INTS.cast(INTS.cast(e).add(fromArray(S, state, 4 * W))).intoArray(r, 4 * W);
        INTS.cast(INTS.cast(f).add(fromArray(S, state, 5 * W))).intoArray(r, 5 * W);
        INTS.cast(INTS.cast(g).add(fromArray(S, state, 6 * W))).intoArray(r, 6 * W);
        INTS.cast(INTS.cast(h).add(fromArray(S, state, 7 * W))).intoArray(r, 7 * W);
    }
}
