package dev.signmill.crypto.internal.math;

/**
 * Products and inverses of mutable elements. The first argument is the destination and may be an operand too. An
 * instance serves one thread at a time. Constant time.
 */
public interface Multiplicative<E> {
    /** A new zero. */
    E element();

    void copy(E r, E a);

    void clear(E r);

    void mul(E r, E a, E b);

    void invert(E r, E a);
}
