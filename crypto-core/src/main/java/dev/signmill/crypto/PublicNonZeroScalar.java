package dev.signmill.crypto;

/** A {@link Scalar} that is both {@linkplain PublicScalar public} and {@linkplain NonZeroScalar not zero}. */
public sealed interface PublicNonZeroScalar extends PublicScalar, NonZeroScalar permits ScalarValue.PublicNonZero {
    /** The product, which keeps both markers. */
    default PublicNonZeroScalar multiply(PublicNonZeroScalar other) {
        return (PublicNonZeroScalar) multiply((Scalar) other);
    }

    @Override
    default PublicNonZeroScalar invert() {
        return (PublicNonZeroScalar) NonZeroScalar.super.invert();
    }

    @Override
    default PublicNonZeroScalar negate() {
        return negateIf(true);
    }

    @Override
    default PublicNonZeroScalar negateIf(boolean condition) {
        return (PublicNonZeroScalar) NonZeroScalar.super.negateIf(condition);
    }
}
