package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.Divsteps;
import dev.signmill.crypto.internal.math.FieldLimbs;
import dev.signmill.crypto.internal.math.Limbs;
import java.util.Arrays;

/** {@link Arithmetic} on one {@link FieldElement} at a time, so that its contracts check every formula. */
public final class FieldArithmetic implements Arithmetic<FieldElement> {
    private final Divsteps divsteps = new Divsteps(FieldLimbs.P);
    private final long[] limbs = new long[Limbs.COUNT];
    private final FieldElement product = new FieldElement();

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
        product.clear();
    }

    @Override
    public void setOne(FieldElement r) {
        r.setInt(1);
    }

    @Override
    public void add(FieldElement r, FieldElement a, FieldElement b) {
        r.add(a, b);
    }

    @Override
    public void sub(FieldElement r, FieldElement a, FieldElement b) {
        r.subtract(a, b, 3);
    }

    @Override
    public void scale(FieldElement r, int k, FieldElement a) {
        r.mulInt(a, k);
    }

    @Override
    public void carry(FieldElement r) {
        r.normalizeWeak();
    }

    @Override
    public void mul(FieldElement r, FieldElement a, FieldElement b) {
        r.mul(a, b);
    }

    @Override
    public void sqr(FieldElement r, FieldElement a) {
        r.sqr(a);
    }

    @Override
    public void mulAdd(FieldElement r, FieldElement a, FieldElement b, int k, FieldElement c) {
        addTo(r, product.mul(a, b), k, c);
    }

    @Override
    public void sqrAdd(FieldElement r, FieldElement a, int k, FieldElement c) {
        addTo(r, product.sqr(a), k, c);
    }

    private static void addTo(FieldElement r, FieldElement product, int k, FieldElement c) {
        FieldElement addend = Math.abs(k) == 1 ? c : r.mulInt(c, Math.abs(k));
        (k < 0 ? r.subtract(product, addend, MAX_ADDEND) : r.add(product, addend)).normalizeWeak();
    }

    // FieldElement.invert, without its allocation.
    @Override
    public void invert(FieldElement r, FieldElement a) {
        r.set(a).normalize().toLimbs(limbs);
        divsteps.invert(limbs);
        r.setLimbs(limbs, 1);
        Arrays.fill(limbs, 0);
    }
}
