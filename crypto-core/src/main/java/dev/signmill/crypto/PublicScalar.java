package dev.signmill.crypto;

/** A {@link Scalar} that anyone may learn: it prints its value, and variable-time code may handle it. */
public sealed interface PublicScalar extends Scalar permits PublicNonZeroScalar, ScalarValue.Public {
    /** The sum, which is public too. */
    default PublicScalar add(PublicScalar other) {
        return (PublicScalar) add((Scalar) other);
    }

    /** The difference, which is public too. */
    default PublicScalar subtract(PublicScalar other) {
        return (PublicScalar) subtract((Scalar) other);
    }

    /** The product, which is public too. */
    default PublicScalar multiply(PublicScalar other) {
        return (PublicScalar) multiply((Scalar) other);
    }

    @Override
    default PublicScalar negate() {
        return negateIf(true);
    }

    @Override
    default PublicScalar negateIf(boolean condition) {
        return (PublicScalar) Scalar.super.negateIf(condition);
    }
}
