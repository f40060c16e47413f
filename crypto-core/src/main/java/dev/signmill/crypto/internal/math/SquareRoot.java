package dev.signmill.crypto.internal.math;

import java.util.List;

/**
 * Raises to the power (p + 1) / 4. As p ≡ 3 (mod 4), that gives a square root of a or, if there is none, of −a. The
 * exponent's bits are 223 ones, 0, 22 ones, 0000, 11, 00.
 */
public final class SquareRoot<E> {
    /**
     * The addition chain. Row i makes power i + 1 from {bits, tail}: power i^(2^bits) · power tail, where power 0 is a
     * itself. The comments count the ones in the exponent so far.
     */
    private static final int[][] CHAIN = {
        {1, 0}, // 2
        {1, 0}, // 3
        {3, 2}, // 6
        {3, 2}, // 9
        {2, 1}, // 11
        {11, 5}, // 22
        {22, 6}, // 44
        {44, 7}, // 88
        {88, 8}, // 176
        {44, 7}, // 220
        {3, 2}, // 223
        {23, 6}, // 223, 22
        {6, 1} // 223, 22, 2
    };

    private final Arithmetic<E> f;
    private final Slots<E> powers;

    public SquareRoot(Arithmetic<E> f) {
        this.f = f;
        powers = new Slots<>(f::element);
    }

    /** Raises each value, in place. They take turns, so that no square waits for the one just before it. */
    public void raise(List<E> values) {
        int count = values.size();
        for (int i = 0; i < count; i++) {
            f.copy(powers.get(i), values.get(i));
        }
        for (int row = 0; row < CHAIN.length; row++) {
            square(values, CHAIN[row][0]);
            for (int i = 0; i < count; i++) {
                f.mul(values.get(i), values.get(i), powers.get(CHAIN[row][1] * count + i));
                f.copy(powers.get((row + 1) * count + i), values.get(i));
            }
        }
        square(values, 2);
    }

    private void square(List<E> values, int times) {
        for (int round = 0; round < times; round++) {
            for (int i = 0; i < values.size(); i++) {
                f.sqr(values.get(i), values.get(i));
            }
        }
    }

    public void wipe() {
        powers.wipe(f::clear);
    }
}
