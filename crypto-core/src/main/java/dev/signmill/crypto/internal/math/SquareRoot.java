package dev.signmill.crypto.internal.math;

/**
 * Raises to the power (p + 1) / 4. As p ≡ 3 (mod 4), that gives a square root of a or, if there is none, of −a. The
 * exponent's bits are 223 ones, 0, 22 ones, 0000, 11, 00.
 */
public final class SquareRoot<E> {
    private final Arithmetic<E> f;

    // onesK is a^(2^K − 1).
    private final E ones2;
    private final E ones3;
    private final E ones22;
    private final E ones44;
    private final E run;
    private final E shifted;

    public SquareRoot(Arithmetic<E> f) {
        this.f = f;
        ones2 = f.element();
        ones3 = f.element();
        ones22 = f.element();
        ones44 = f.element();
        run = f.element();
        shifted = f.element();
    }

    public void candidate(E r, E a) {
        append(ones2, a, 1, a);
        append(ones3, ones2, 1, a);
        append(run, ones3, 3, ones3);
        append(run, run, 3, ones3);
        append(run, run, 2, ones2);
        append(ones22, run, 11, run);
        append(ones44, ones22, 22, ones22);
        append(run, ones44, 44, ones44);
        append(run, run, 88, run);
        append(run, run, 44, ones44);
        append(run, run, 3, ones3);
        append(run, run, 23, ones22);
        append(run, run, 6, ones2);
        f.sqr(r, run);
        f.sqr(r, r);
    }

    /** r = head^(2^bits) · tail: in the exponent, the tail's bits follow the head's. */
    private void append(E r, E head, int bits, E tail) {
        f.sqr(shifted, head);
        for (int i = 1; i < bits; i++) {
            f.sqr(shifted, shifted);
        }
        f.mul(r, shifted, tail);
    }

    public void wipe() {
        f.clear(ones2);
        f.clear(ones3);
        f.clear(ones22);
        f.clear(ones44);
        f.clear(run);
        f.clear(shifted);
    }
}
