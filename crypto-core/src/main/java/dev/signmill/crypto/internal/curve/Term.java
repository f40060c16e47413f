package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ScalarLimbs;

/** The product k·point, as part of a sum. Neither is written to. */
public record Term(ScalarLimbs k, Projective<FieldElement> point) {}
