package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.internal.math.Arithmetic;

/** The point (x/z, y/z), in mutable elements; infinity is (0, y, 0). x and z have magnitude 1 and y at most 2. */
public record Projective<E>(E x, E y, E z) {
    /** A new point at infinity. */
    public static <E> Projective<E> create(Arithmetic<E> f) {
        Projective<E> p = new Projective<>(f.element(), f.element(), f.element());
        f.setOne(p.y);
        return p;
    }

    public void set(Arithmetic<E> f, Projective<E> p) {
        f.copy(x, p.x);
        f.copy(y, p.y);
        f.copy(z, p.z);
    }

    public void set(Arithmetic<E> f, Affine<E> p) {
        f.copy(x, p.x());
        f.copy(y, p.y());
        f.setOne(z);
    }

    public void setInfinity(Arithmetic<E> f) {
        f.clear(x);
        f.setOne(y);
        f.clear(z);
    }
}
