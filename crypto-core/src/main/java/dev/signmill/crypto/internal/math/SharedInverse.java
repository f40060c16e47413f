package dev.signmill.crypto.internal.math;

import java.util.function.Consumer;

/**
 * Many inverses for one inversion and three products each (Montgomery's trick). Push every value, then pop their
 * inverses in the opposite order. One zero would spoil them all, so callers keep zeros out.
 */
public final class SharedInverse<E> {
    private final Multiplicative<E> f;
    private final Consumer<E> wiper;
    private final Slots<E> products;
    private final E inverse;
    private int size;
    private boolean inverted;

    public SharedInverse(Multiplicative<E> f) {
        this.f = f;
        wiper = f::clear;
        products = new Slots<>(f::element);
        inverse = f.element();
    }

    public void push(E value) {
        if (size == 0) {
            f.copy(products.get(0), value);
        } else {
            f.mul(products.get(size), products.get(size - 1), value);
        }
        size++;
        inverted = false;
    }

    /** Given the last value not yet popped, returns its inverse, in scratch that the next push reuses. */
    public E pop(E value) {
        E result = products.get(--size);
        if (!inverted) {
            f.invert(inverse, result);
            inverted = true;
        }
        if (size == 0) {
            f.copy(result, inverse);
        } else {
            f.mul(result, inverse, products.get(size - 1));
            f.mul(inverse, inverse, value);
        }
        return result;
    }

    /** Forgets everything, also values left by a failed batch. */
    public void wipe() {
        products.wipe(wiper);
        f.clear(inverse);
        size = 0;
    }
}
