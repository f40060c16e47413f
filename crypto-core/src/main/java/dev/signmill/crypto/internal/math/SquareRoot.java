package dev.signmill.crypto.internal.math;

import java.util.List;

/**
 * Raises to the power (p + 1) / 4. As p ≡ 3 (mod 4), that gives a square root of a or, if there is none, of −a. The
 * exponent's bits are 223 ones, 0, 22 ones, 0000, 11, 00.
 */
public final class SquareRoot<E> {
    /** All that the addition chain needs of a field. */
    public interface Products<E> {
        E element();

        void copy(E r, E a);

        void clear(E r);

        void mul(E r, E a, E b);

        void sqr(E r, E a);
    }

    private final Products<E> f;
    private final Slots<E> powers;

    public SquareRoot(Products<E> f) {
        this.f = f;
        powers = new Slots<>(f::element);
    }

    /** Raises each value, in place. They take turns, so that no square waits for the one just before it. */
    public void raise(List<E> values) {
        keep(values, 0);
        // The comments count the ones in the exponent so far.
        link(values, 1, 1, 0); // 2
        link(values, 2, 1, 0); // 3
        link(values, 3, 3, 2); // 6
        link(values, 4, 3, 2); // 9
        link(values, 5, 2, 1); // 11
        link(values, 6, 11, 5); // 22
        link(values, 7, 22, 6); // 44
        link(values, 8, 44, 7); // 88
        link(values, 9, 88, 8); // 176
        link(values, 10, 44, 7); // 220
        link(values, 11, 3, 2); // 223
        link(values, 12, 23, 6); // 223, 22
        link(values, 13, 6, 1); // 223, 22, 2
        square(values, 2);
    }

    /** Makes a power of the addition chain: the one before it, to the 2^bits, times the tail. Power 0 is a itself. */
    private void link(List<E> values, int power, int bits, int tail) {
        square(values, bits);
        for (int i = 0; i < values.size(); i++) {
            f.mul(values.get(i), values.get(i), powers.get(tail * values.size() + i));
        }
        keep(values, power);
    }

    private void keep(List<E> values, int power) {
        for (int i = 0; i < values.size(); i++) {
            f.copy(powers.get(power * values.size() + i), values.get(i));
        }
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
