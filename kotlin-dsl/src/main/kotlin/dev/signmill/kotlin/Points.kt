package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.Point
import dev.signmill.crypto.Scalar
import kotlin.jvm.optionals.getOrNull

/** The generator. */
public val G: NonZeroPoint get() = NonZeroPoint.G

/** The sum, which must pass [nonZero] before it can be a public key. */
public operator fun Point.plus(other: Point): Point = add(other)

/** The difference, which may be zero. */
public operator fun Point.minus(other: Point): Point = subtract(other)

/** The negation, with the same marker. */
public operator fun Point.unaryMinus(): Point = negate()

public operator fun NonZeroPoint.unaryMinus(): NonZeroPoint = negate()

/** The product: not zero if neither factor is. It takes constant time unless the scalar is public. */
public operator fun Scalar.times(point: Point): Point = point.multiply(this)

public operator fun NonZeroScalar.times(point: NonZeroPoint): NonZeroPoint = point.multiply(this)

/** This point, marked as not zero; null for the point at infinity. */
public fun Point.nonZero(): NonZeroPoint? = toNonZero().getOrNull()

/** The point of 33 or 65 bytes, or of 32 with the even y; null for anything else, and for a point off the curve. */
public fun ByteArray.toPointOrNull(): NonZeroPoint? =
    (if (size == 32) NonZeroPoint.fromXOnly(this) else NonZeroPoint.fromBytes(this)).getOrNull()

/** The point of one of those encodings in hex, or null. */
public fun CharSequence.toPointOrNull(): NonZeroPoint? = NonZeroPoint.fromHex(this).getOrNull()
