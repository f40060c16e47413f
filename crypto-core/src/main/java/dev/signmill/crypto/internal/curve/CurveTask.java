package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ScalarLimbs;

/** One item of a batch, in mutable scratch: the operands of g·G + k·point. The result replaces the point. */
public record CurveTask(ScalarLimbs g, ScalarLimbs k, Affine<FieldElement> point) {
    public CurveTask() {
        this(new ScalarLimbs(), new ScalarLimbs(), new Affine<>(new FieldElement(), new FieldElement()));
    }

    public void normalize() {
        point.x().normalize();
        point.y().normalize();
    }

    public void wipe() {
        g.clear();
        k.clear();
        point.x().clear();
        point.y().clear();
    }
}
