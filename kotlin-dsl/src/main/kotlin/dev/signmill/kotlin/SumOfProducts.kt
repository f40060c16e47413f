package dev.signmill.kotlin

import dev.signmill.crypto.Point
import dev.signmill.crypto.Scalar

/**
 * Evaluates `sumOfProducts { r * A + x * B }` as one multi-scalar multiplication, which is faster than term by term.
 * Secret scalars take constant time and public ones variable time, also within one sum.
 */
public fun sumOfProducts(expression: SumOfProducts.() -> SumOfProducts.Terms): Point {
    val terms = SumOfProducts().expression()
    return Point.sumOfProducts(terms.scalars, terms.points) + terms.constant
}

/** The operators inside [sumOfProducts], which collect products without computing them. */
@SignmillDsl
public class SumOfProducts internal constructor() {
    /** A sum that has not been computed yet. */
    public class Terms internal constructor(
        internal val scalars: List<Scalar>,
        internal val points: List<Point>,
        internal val constant: Point = Point.zero(),
    )

    public operator fun Scalar.times(point: Point): Terms = Terms(listOf(this), listOf(point))

    public operator fun Terms.plus(other: Terms): Terms = listOf(this, other).sum()

    public operator fun Terms.plus(point: Point): Terms = Terms(scalars, points, constant + point)

    public operator fun Point.plus(terms: Terms): Terms = terms + this

    public operator fun Terms.minus(other: Terms): Terms = this + -other

    public operator fun Terms.minus(point: Point): Terms = this + -point

    public operator fun Point.minus(terms: Terms): Terms = -terms + this

    /** Negates the points, and so makes no copy of a secret. */
    public operator fun Terms.unaryMinus(): Terms = Terms(scalars, points.map { -it }, -constant)

    /** The sum of any number of products. */
    public fun Iterable<Terms>.sum(): Terms {
        val all = toList()
        val constants = all.map { it.constant }.filterNot { it.isZero }
        return Terms(all.flatMap { it.scalars }, all.flatMap { it.points }, constants.fold(Point.zero(), Point::add))
    }
}
