package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.security.MessageDigest;
import java.util.Optional;

/**
 * An integer modulo the group order n. Its type carries two markers:
 *
 * <table>
 *   <caption>The four scalar types</caption>
 *   <tr><th></th><th>Maybe zero</th><th>Not zero</th></tr>
 *   <tr><th>Treated as secret</th><td>{@code Scalar}</td><td>{@link NonZeroScalar}</td></tr>
 *   <tr><th>Public</th><td>{@link PublicScalar}</td><td>{@link PublicNonZeroScalar}</td></tr>
 * </table>
 *
 * <p>Every factory makes a secret scalar, which is handled in constant time and prints redacted. {@link #markPublic}
 * lets faster, variable-time code have it. A result is public only if all its operands are. The marker travels with the
 * object, so code written for {@code Scalar} serves both kinds, each at its own speed.
 *
 * <p>Scalars are immutable, except that a secret one can be {@linkplain #wipe wiped}. {@code equals} takes constant time
 * and ignores the markers. A {@code boolean} or {@code Optional} result reveals that one bit.
 */
public sealed interface Scalar permits NonZeroScalar, PublicScalar, ScalarValue {
    /** 0. */
    static Scalar zero() {
        return fromUnsignedInt(0);
    }

    /** 1. */
    static NonZeroScalar one() {
        return NonZeroScalar.fromUnsignedInt(1);
    }

    /** n − 1. */
    static NonZeroScalar minusOne() {
        return one().negate();
    }

    /** The 32 bits read as unsigned. */
    static Scalar fromUnsignedInt(int value) {
        return fromUnsignedLong(Integer.toUnsignedLong(value));
    }

    /** The 64 bits read as unsigned. */
    static Scalar fromUnsignedLong(long value) {
        return ScalarValue.of(new ScalarLimbs().setUnsigned(value), false, false);
    }

    /** Empty unless there are 32 bytes and their value is below n. */
    static Optional<Scalar> fromBytes(byte[] bytes) {
        ScalarLimbs limbs = new ScalarLimbs();
        if (bytes.length != Bytes.SIZE || limbs.setBytes(bytes, 0) == 1) {
            limbs.clear();
            return Optional.empty();
        }
        return Optional.of(ScalarValue.of(limbs, false, false));
    }

    /** Exactly 32 bytes, reduced modulo n. */
    static Scalar fromBytesModOrder(byte[] bytes) {
        ScalarLimbs limbs = new ScalarLimbs();
        limbs.setBytes(Bytes.require(bytes, Bytes.SIZE, "a scalar"), 0);
        return ScalarValue.of(limbs, false, false);
    }

    /** As {@link #fromBytesModOrder}, but empty for a wrong length. */
    static Optional<Scalar> fromSliceModOrder(byte[] bytes) {
        return bytes.length == Bytes.SIZE ? Optional.of(fromBytesModOrder(bytes)) : Optional.empty();
    }

    /** Finishes a hash with a 32-byte output, and reduces that modulo n. */
    static Scalar fromHash(MessageDigest digest) {
        byte[] hash = digest.digest();
        digest.reset();
        try {
            return fromBytesModOrder(hash);
        } finally {
            Bytes.wipe(hash);
        }
    }

    /** Empty unless there are 64 hex digits, in either case, and their value is below n. */
    static Optional<Scalar> fromHex(CharSequence hex) {
        return Hex.parse(hex, Scalar::fromBytes);
    }

    /** 32 bytes, which the caller wipes if they are secret. */
    default byte[] toBytes() {
        byte[] bytes = new byte[Bytes.SIZE];
        ScalarLimbs limbs = ScalarValue.copyOf(this);
        limbs.toBytes(bytes, 0);
        limbs.clear();
        return bytes;
    }

    /** 64 lower-case digits. A {@code String} cannot be wiped: for a secret, prefer {@link #toBytes}. */
    default String toHex() {
        byte[] bytes = toBytes();
        String hex = Hex.format(bytes);
        Bytes.wipe(bytes);
        return hex;
    }

    /** Feeds the 32 bytes to a hash. */
    default void feed(MessageDigest digest) {
        byte[] bytes = toBytes();
        digest.update(bytes);
        Bytes.wipe(bytes);
    }

    /** The sum, which may be zero whatever the operands are. */
    default Scalar add(Scalar other) {
        return ScalarValue.combine(this, other, false, (a, b) -> a.add(a, b));
    }

    /** The difference. */
    default Scalar subtract(Scalar other) {
        return ScalarValue.combine(this, other, false, (a, b) -> a.add(a, b.negate(b)));
    }

    /** The product. */
    default Scalar multiply(Scalar other) {
        boolean nonZero = this instanceof NonZeroScalar && other instanceof NonZeroScalar;
        return ScalarValue.combine(this, other, nonZero, (a, b) -> a.mul(a, b));
    }

    /** The negation. */
    default Scalar negate() {
        return negateIf(true);
    }

    /** The negation, or an equal scalar. The work is the same either way, but the JVM may branch on a boolean. */
    default Scalar negateIf(boolean condition) {
        ScalarLimbs limbs = ScalarValue.copyOf(this);
        return ScalarValue.like(this, limbs.negateIf(limbs, condition ? 1 : 0));
    }

    /** Whether the value is zero. */
    default boolean isZero() {
        return ScalarValue.test(this, ScalarLimbs::isZero);
    }

    /** Whether the value is above n / 2. */
    default boolean isHigh() {
        return ScalarValue.test(this, ScalarLimbs::isHigh);
    }

    /** A copy marked as not zero, and as secret or public as this is; empty for zero. */
    default Optional<NonZeroScalar> toNonZero() {
        return isZero()
                ? Optional.empty()
                : Optional.of((NonZeroScalar) ScalarValue.of(ScalarValue.copyOf(this), true, isPublic()));
    }

    /** Whether this is a {@link PublicScalar}. */
    default boolean isPublic() {
        return this instanceof PublicScalar;
    }

    /** A public copy. From here on, its value may show in timing and in {@code toString}. */
    default PublicScalar markPublic() {
        return (PublicScalar) ScalarValue.of(ScalarValue.copyOf(this), this instanceof NonZeroScalar, true);
    }

    /** A secret copy. */
    default Scalar markSecret() {
        return ScalarValue.of(ScalarValue.copyOf(this), this instanceof NonZeroScalar, false);
    }

    /**
     * Overwrites a secret scalar; using it afterwards throws {@link IllegalStateException}. A public one is left as it
     * is. Copies that the garbage collector made while moving it are out of reach.
     */
    void wipe();
}
