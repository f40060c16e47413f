package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.musig.AggregateKey
import dev.signmill.crypto.musig.MusigSession
import dev.signmill.crypto.musig.SecretNonce
import dev.signmill.pipeline.Payload

/** The MuSig2 key of these signers, sorted, so that all get the same one in whatever order they list them. */
public fun musigKey(vararg signers: NonZeroPoint): AggregateKey = AggregateKey.of(AggregateKey.sort(signers.asList()))

/** The second round, given each signer's public nonce by its key. */
public fun AggregateKey.session(message: ByteArray, nonces: Map<NonZeroPoint, ByteArray>): MusigSession =
    MusigSession.of(this, inOrder(nonces, "nonce"), message)

/** The BIP-340 signature, verified, given each signer's partial signature by its key. */
public fun MusigSession.aggregate(partialSignatures: Map<NonZeroPoint, ByteArray>): ByteArray =
    aggregate(key().inOrder(partialSignatures, "partial signature"))

/** A stored key's partial signature, as [Payload.musig] describes it, or throws [RequestFailedException]. */
public suspend fun Signmill.signPartial(
    key: String,
    session: MusigSession,
    nonce: SecretNonce,
    options: SignOptions.() -> Unit = {},
): ByteArray = sign(key, Payload.musig(session, nonce), options).signature()

private fun AggregateKey.inOrder(byKey: Map<NonZeroPoint, ByteArray>, what: String): List<ByteArray> {
    require(signers().toSet().size == signers().size) { "a key stands twice among the signers; give a list, not a map" }
    return signers().map { requireNotNull(byKey[it]) { "there is no $what from the signer ${it.toHex()}" } }
}
