package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.Point
import dev.signmill.crypto.PublicNonZeroScalar
import dev.signmill.crypto.PublicScalar
import dev.signmill.crypto.Scalar
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import java.math.BigInteger
import kotlin.random.Random

class AlgebraTest {
    private val n = Scalar.minusOne().value() + BigInteger.ONE
    private val random = Random(7)
    private val a = next()
    private val b = next()
    private val A = next() * G
    private val B = next() * G

    private fun next() = random.nextBytes(32).toScalarOrNull()!!.nonZero()!!

    private fun Scalar.value() = BigInteger(1, toBytes())

    /** The declared types pick each overload, and check the markers of its result. */
    @Test
    fun `every overload agrees with BigInteger and keeps its markers`() {
        val (s: Scalar, t: Scalar) = a to b
        val (c: PublicNonZeroScalar, d: PublicNonZeroScalar) = a.markPublic() to b.markPublic()
        val (p: PublicScalar, q: PublicScalar) = c to d
        val (x, y) = a.value() to b.value()
        val expected = listOf(x * y, x * y.modInverse(n), -x).map { it.mod(n) }

        assertThat(listOf<Scalar>(s * t, s / b, -s).map { it.value() }).isEqualTo(expected)
        assertThat(listOf<NonZeroScalar>(a * b, a / b, -a).map { it.value() }).isEqualTo(expected)
        assertThat(listOf<PublicScalar>(p * q, p / d, -p).map { it.value() }).isEqualTo(expected)
        assertThat(listOf<PublicNonZeroScalar>(c * d, c / d, -c).map { it.value() }).isEqualTo(expected)
        assertThat(listOf<Scalar>(s + t, s - t).map { it.value() }).containsExactly((x + y).mod(n), (x - y).mod(n))
        assertThat(listOf<PublicScalar>(p + q, p - q)).containsExactly(c + d, c - d).isEqualTo(listOf(s + t, s - t))
        assertThat(listOf(a * d, c / b, c + b)).noneMatch { it.isPublic }
    }

    @Test
    fun `group equations read as on paper`() {
        val key: NonZeroPoint = -a * G
        assertThat(key).isEqualTo(-(a * G)).isEqualTo(G.multiply(a).negate())
        assertThat(a * A + b * A).isEqualTo((a + b) * A)
        assertThat(a * A - b * A).isEqualTo(-((b - a) * A))
        assertThat(a / b * (b * B)).isEqualTo(a * B)
    }

    @Test
    fun `nonZero is null for zero alone`() {
        val checked: PublicNonZeroScalar? = (a + b).markPublic().nonZero()
        assertThat(checked).isEqualTo(a + b)
        assertThat((a - a).nonZero()).isNull()
        assertThat((a - a).markPublic().nonZero()).isNull()
        assertThat((A - A).nonZero()).isNull()
        assertThat((A + B).nonZero()).isEqualTo(A.add(B))
    }

    @Test
    fun `a sum of products equals its terms`() {
        val public = b.markPublic()
        assertThat(sumOfProducts { a * A + public * B }).isEqualTo(a * A + b * B)
        assertThat(sumOfProducts { G - (a * b * A - b * B - A) + B }).isEqualTo(G - a * b * A + b * B + A + B)
        assertThat(sumOfProducts { A + a * A - a * A }).isEqualTo(A)
        assertThat(sumOfProducts { (1..10).map { it.toScalar() * A }.sum() }).isEqualTo(55.toScalar() * A)
        assertThat(sumOfProducts { emptyList<SumOfProducts.Terms>().sum() }).isEqualTo(Point.zero())
    }

    @Test
    fun `conversions give null for what is not valid`() {
        assertThat(listOf(A.toBytes(), A.toUncompressed()).map { it.toPointOrNull() }).containsExactly(A, A)
        assertThat(A.toXOnly().toPointOrNull()).isEqualTo(A.withEvenY())
        assertThat(A.toHex().toPointOrNull()).isEqualTo(A)
        assertThat(a.toHex().toScalarOrNull()).isEqualTo(a)
        assertThat(a.toBytes().toSigningKeyOrNull()?.publicKey()).isEqualTo(a * G)
        assertThat(a.toHex().toSigningKeyOrNull()?.publicKey()).isEqualTo(a * G)
        assertThat(listOf("", "0".repeat(64), "f".repeat(64)).map { it.toSigningKeyOrNull() }).containsOnlyNulls()
        assertThat(Long.MAX_VALUE.toScalar().value()).isEqualTo(Long.MAX_VALUE.toBigInteger())
        val zeros = ByteArray(32)
        val refused = listOf(zeros.toPointOrNull(), zeros.toSigningKeyOrNull(), n.toString(16).toScalarOrNull())
        assertThat(refused).containsOnlyNulls()
        assertThrows<IllegalArgumentException> { (-1).toScalar() }
    }

    @Test
    fun `use wipes, even after a throw`() {
        val key = b.toBytes().toSigningKeyOrNull()!!
        assertThrows<ArithmeticException> { key.use { a.use { throw ArithmeticException() } } }
        assertThrows<IllegalStateException> { a.toBytes() }
        assertThrows<IllegalStateException> { key.secret() }
    }
}
