package dev.signmill.crypto.internal.math;

/**
 * The field operations that point formulas are written in: on one 10×26 element, or on a vector of elements.
 *
 * <p>Magnitudes count as in {@code FieldElement}. A product takes operands of magnitude 8 at most, whose magnitudes
 * multiply to 40 at most (the lanes' limit), and gives magnitude 1.
 */
public interface Arithmetic<E> extends Multiplicative<E>, SquareRoot.Products<E> {
    /** The most that |k| times the magnitude of c may be in {@link #mulAdd} and {@link #sqrAdd}. */
    int MAX_ADDEND = 16;

    void setOne(E r);

    /** Magnitudes add. */
    void add(E r, E a, E b);

    /** b has magnitude 3 at most; the result has 4 more than a. */
    void sub(E r, E a, E b);

    /** The magnitude is multiplied by k, which is positive. */
    void scale(E r, int k, E a);

    /** Brings the magnitude to 1. */
    void carry(E r);

    /** r = a·b + k·c, of magnitude 1. */
    void mulAdd(E r, E a, E b, int k, E c);

    /** r = a² + k·c, of magnitude 1. */
    void sqrAdd(E r, E a, int k, E c);
}
