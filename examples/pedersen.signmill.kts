// Commits to two balances without showing them, and opens only their sum. It needs no store.
//
//     signmill run examples/pedersen.signmill.kts

import java.security.SecureRandom

// A second generator, hashed to the curve so that nobody knows its logarithm.
val H =
    generateSequence(0, Int::inc).firstNotNullOf { counter ->
        TaggedHash.start("example/pedersen").digest("$counter".encodeToByteArray()).toPointOrNull()
    }

fun commit(value: Scalar, blinding: Scalar): Point = sumOfProducts { value * H + blinding * G }

val random = SecureRandom()
val r1 = NonZeroScalar.random(random)
val r2 = NonZeroScalar.random(random)

val C1 = commit(1_500.toScalar(), r1)
val C2 = commit(2_700.toScalar(), r2)
println("commitments: $C1, $C2")

// An opening is public, so checking it may use the faster, variable-time code.
val r = (r1 + r2).use { it.markPublic() }
listOf(r1, r2).forEach { it.wipe() }

check(C1 + C2 == commit(4_200.toScalar().markPublic(), r))
check(C1 + C2 != commit(4_201.toScalar().markPublic(), r))
println("their sum opens to 4200, and not to 4201")
