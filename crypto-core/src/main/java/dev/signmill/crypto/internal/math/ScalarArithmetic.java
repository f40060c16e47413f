package dev.signmill.crypto.internal.math;

/** Products and inverses modulo n. */
public final class ScalarArithmetic implements Multiplicative<ScalarLimbs> {
    private final Divsteps divsteps = new Divsteps(ScalarLimbs.N);
    private final ScalarLimbs product = new ScalarLimbs();
    private final ScalarLimbs one = new ScalarLimbs();

    @Override
    public ScalarLimbs element() {
        return new ScalarLimbs();
    }

    @Override
    public void copy(ScalarLimbs r, ScalarLimbs a) {
        r.set(a);
    }

    @Override
    public void clear(ScalarLimbs r) {
        r.clear();
    }

    @Override
    public void mul(ScalarLimbs r, ScalarLimbs a, ScalarLimbs b) {
        r.mul(a, b);
    }

    /** For a ≠ 0. It is checked, as a wrong inverse would lead a verification to another point of the curve. */
    @Override
    public void invert(ScalarLimbs r, ScalarLimbs a) {
        product.set(a);
        divsteps.invert(r.set(a).limbs);
        if (product.mul(product, r).isEqual(one.setUnsigned(1)) == 0) {
            product.clear();
            throw new ArithmeticFault("an inverse modulo n does not multiply back");
        }
    }

    public void invertVar(ScalarLimbs r, ScalarLimbs a) {
        divsteps.invertVar(r.set(a).limbs);
    }
}
