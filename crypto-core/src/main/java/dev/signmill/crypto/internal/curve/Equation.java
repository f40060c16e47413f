package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ScalarLimbs;

/** Σ k·point = g·G, for many public terms. For one use, on the thread of the path that made it. */
public interface Equation {
    /** Adds a term, and copies it. The point is on the curve. A k below 2^127 costs half as much as another. */
    void addVar(ScalarLimbs k, Affine<FieldElement> point);

    /** Whether the terms, of which one at least has k ≠ 0, sum to g·G. */
    boolean equalsMultipleOfGVar(ScalarLimbs g);
}
