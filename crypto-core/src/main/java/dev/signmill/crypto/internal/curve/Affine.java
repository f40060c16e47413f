package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.internal.math.Arithmetic;

/** The point (x, y), in mutable elements. x has magnitude 1 and y at most 2. */
public record Affine<E>(E x, E y) {
    public static <E> Affine<E> create(Arithmetic<E> f) {
        return new Affine<>(f.element(), f.element());
    }

    public void set(Arithmetic<E> f, Affine<E> p) {
        f.copy(x, p.x);
        f.copy(y, p.y);
    }

    public void clear(Arithmetic<E> f) {
        f.clear(x);
        f.clear(y);
    }
}
