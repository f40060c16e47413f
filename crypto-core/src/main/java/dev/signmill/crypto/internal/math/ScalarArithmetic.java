package dev.signmill.crypto.internal.math;

/** Products and inverses modulo n. */
public final class ScalarArithmetic implements Multiplicative<ScalarLimbs> {
    private final Divsteps divsteps = new Divsteps(ScalarLimbs.N);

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

    @Override
    public void invert(ScalarLimbs r, ScalarLimbs a) {
        divsteps.invert(r.set(a).limbs);
    }

    public void invertVar(ScalarLimbs r, ScalarLimbs a) {
        divsteps.invertVar(r.set(a).limbs);
    }
}
