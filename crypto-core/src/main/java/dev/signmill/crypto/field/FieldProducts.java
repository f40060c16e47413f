package dev.signmill.crypto.field;

import dev.signmill.crypto.internal.math.SquareRoot;

/** Lets {@link FieldElement#sqrt} use the addition chain that the lanes use. */
final class FieldProducts implements SquareRoot.Products<FieldElement> {
    @Override
    public FieldElement element() {
        return new FieldElement();
    }

    @Override
    public void copy(FieldElement r, FieldElement a) {
        r.set(a);
    }

    @Override
    public void clear(FieldElement r) {
        r.clear();
    }

    @Override
    public void mul(FieldElement r, FieldElement a, FieldElement b) {
        r.mul(a, b);
    }

    @Override
    public void sqr(FieldElement r, FieldElement a) {
        r.sqr(a);
    }
}
