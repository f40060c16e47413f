// BIP-340 written out in the algebra, with a throwaway key, and checked by Signmill's verifier. It needs no store.
//
//     signmill run examples/schnorr.signmill.kts [MESSAGE]
//
// This is for reading. The built-in signer also wipes every temporary, and checks its result against faults.

import java.security.SecureRandom

val random = SecureRandom()
val message = args.getOrElse(0) { "Proof of reserves" }.encodeToByteArray()

/** BIP-340 uses only points with an even y, so a secret is negated where its point's y is odd. */
fun withEvenY(secret: NonZeroScalar): Pair<NonZeroScalar, NonZeroPoint> {
    val point = secret * G
    return secret.use { it.negateIf(!point.hasEvenY()) } to point.withEvenY()
}

val (x, X) = withEvenY(NonZeroScalar.random(random))
val (k, R) = withEvenY(NonZeroScalar.deriveNonce("example/nonce", x, X.toXOnly(), message, random.generateSeed(32)))

val e = Scalar.fromHash(TaggedHash.start("BIP0340/challenge").apply { update(R.toXOnly() + X.toXOnly() + message) })
val s = (k + e * x).markPublic()
listOf(x, k).forEach { it.wipe() }

check(s * G - e * X == R)

val signature = R.toXOnly() + s.toBytes()
check(Schnorr.verify(X, message, signature))
check(!Schnorr.verify(X, message + 0, signature))
println("public key  ${X.toXOnly().toHexString()}")
println("signature   ${signature.toHexString()}")
println("valid")
