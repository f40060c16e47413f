package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.PublicNonZeroScalar
import dev.signmill.crypto.PublicScalar
import dev.signmill.crypto.Scalar
import dev.signmill.crypto.SigningKey
import kotlin.jvm.optionals.getOrNull

// Each operator has an overload for each marker that it keeps.

/** The sum, which may be zero. */
public operator fun Scalar.plus(other: Scalar): Scalar = add(other)

public operator fun PublicScalar.plus(other: PublicScalar): PublicScalar = add(other)

/** The difference, which may be zero. */
public operator fun Scalar.minus(other: Scalar): Scalar = subtract(other)

public operator fun PublicScalar.minus(other: PublicScalar): PublicScalar = subtract(other)

/** The product: not zero if neither factor is, and public if both are. */
public operator fun Scalar.times(other: Scalar): Scalar = multiply(other)

public operator fun NonZeroScalar.times(other: NonZeroScalar): NonZeroScalar = multiply(other)

public operator fun PublicScalar.times(other: PublicScalar): PublicScalar = multiply(other)

public operator fun PublicNonZeroScalar.times(other: PublicNonZeroScalar): PublicNonZeroScalar = multiply(other)

/** The quotient, with the markers of a product. A divisor that may be zero does not compile. */
public operator fun Scalar.div(other: NonZeroScalar): Scalar = other.invert().use { this * it }

public operator fun NonZeroScalar.div(other: NonZeroScalar): NonZeroScalar = other.invert().use { this * it }

public operator fun PublicScalar.div(other: PublicNonZeroScalar): PublicScalar = this * other.invert()

public operator fun PublicNonZeroScalar.div(other: PublicNonZeroScalar): PublicNonZeroScalar = this * other.invert()

/** The negation, with the same markers. */
public operator fun Scalar.unaryMinus(): Scalar = negate()

public operator fun NonZeroScalar.unaryMinus(): NonZeroScalar = negate()

public operator fun PublicScalar.unaryMinus(): PublicScalar = negate()

public operator fun PublicNonZeroScalar.unaryMinus(): PublicNonZeroScalar = negate()

/** A copy marked as not zero; null for zero. */
public fun Scalar.nonZero(): NonZeroScalar? = toNonZero().getOrNull()

public fun PublicScalar.nonZero(): PublicNonZeroScalar? = toNonZero().getOrNull()?.markPublic()

/** This number, which must not be negative, as a secret scalar. */
public fun Long.toScalar(): Scalar {
    require(this >= 0) { "a scalar is made from a number that is not negative; negate the scalar instead" }
    return Scalar.fromUnsignedLong(this)
}

public fun Int.toScalar(): Scalar = toLong().toScalar()

/** A secret scalar; null unless there are 32 bytes and their value is below n. */
public fun ByteArray.toScalarOrNull(): Scalar? = Scalar.fromBytes(this).getOrNull()

/** A secret scalar; null unless there are 64 hex digits and their value is below n. */
public fun CharSequence.toScalarOrNull(): Scalar? = Scalar.fromHex(this).getOrNull()

/** A key; null unless there are 32 bytes and their value is from 1 to n − 1. */
public fun ByteArray.toSigningKeyOrNull(): SigningKey? = SigningKey.fromBytes(this).getOrNull()

/** A key; null unless there are 64 hex digits and their value is from 1 to n − 1. */
public fun CharSequence.toSigningKeyOrNull(): SigningKey? = SigningKey.fromHex(this).getOrNull()

/** Runs the block, and then wipes this scalar if it is secret. */
public inline fun <S : Scalar, T> S.use(block: (S) -> T): T = AutoCloseable(::wipe).use { block(this) }

/** Runs the block, and then wipes this key. */
public inline fun <T> SigningKey.use(block: (SigningKey) -> T): T = AutoCloseable(::wipe).use { block(this) }
