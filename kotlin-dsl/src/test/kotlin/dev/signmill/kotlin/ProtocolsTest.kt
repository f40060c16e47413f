package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.Schnorr
import dev.signmill.crypto.SigningKey
import dev.signmill.crypto.musig.SecretNonce
import dev.signmill.crypto.silentpayments.SilentAddress.Network
import dev.signmill.crypto.silentpayments.SilentSender
import dev.signmill.crypto.silentpayments.SilentTransaction
import dev.signmill.keystore.KeyKind
import dev.signmill.pipeline.ErrorCode
import dev.signmill.policy.AuditLog
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.readLines

class ProtocolsTest {
    private val other = SigningKey.of(NonZeroScalar.fromUnsignedInt(77))

    @Test
    fun `a partial signature passes the guard and gets its record`(@TempDir folder: Path) {
        val audit = folder.resolve("audit")
        AuditLog.create(audit, OpenWrapper())
        val rules = policy {
            caller("local")
            allowRaw("joint") {
                callers(any)
                keys("tree")
            }
        }
        withHotKey(folder.resolve("keys")) {
            guard(rules, audit)
            keys { generate("tree", KeyKind.HD) }
            val ours = publicKey("tree", "m/1")
            val key = musigKey(ours, other.publicKey())
            assertThat(musigKey(other.publicKey(), ours).publicKey()).isEqualTo(key.publicKey())
            val (own, theirs) = listOf(ours, other.publicKey()).map { SecretNonce.generate(it) }
            val session =
                key.session(digest(1), mapOf(ours to own.publicNonce(), other.publicKey() to theirs.publicNonce()))

            val refusal = runCatching { signPartial("hot", session, own) }.exceptionOrNull()
            assertThat((refusal as RequestFailedException).code).isEqualTo(ErrorCode.DENIED)
            val partial = signPartial("tree", session, own) { path = "m/1" }
            val whole = session.aggregate(mapOf(ours to partial, other.publicKey() to session.sign(other, theirs)))
            assertThat(Schnorr.verify(key.publicKey(), digest(1), whole)).isTrue()
        }
        val records = audit.listDirectoryEntries("*.jsonl").flatMap { it.readLines() }.filter { "\"decision\"" in it }
        assertThat(records).hasSize(2).allMatch { "\"raw\"" in it }
        assertThat(records[1]).contains("\"signed\"", "\"joint\"")
    }

    @Test
    fun `a map must have each signer, once`() {
        val nonces = mapOf(G to SecretNonce.generate(G).publicNonce())
        assertThatIllegalArgumentException()
            .isThrownBy { musigKey(G, other.publicKey()).session(digest(1), nonces) }
            .withMessageContaining(other.publicKey().toHex())
        assertThatIllegalArgumentException()
            .isThrownBy { musigKey(G, G).session(digest(1), nonces) }
            .withMessageContaining("twice")
    }

    @Test
    fun `labels are nullable, and bad text is null`() = silentScanner(other, G, 1..3).use { scanner ->
        val labelled = scanner.address(Network.MAIN, 3).toString()
        assertThat(labelled.toSilentAddressOrNull(Network.TEST)).isNull()
        val id = "11".repeat(32)
        val script = byteArrayOf(0x51, 32) + HOT.publicKey().toXOnly()
        val outputs = SilentSender.outputScripts(
            listOf(SilentSender.Coin.of(id, 0, script, HOT)),
            listOf(checkNotNull(labelled.toSilentAddressOrNull()), scanner.address(Network.MAIN)),
        )
        val input = SilentTransaction.Input.of(id, 0, script, byteArrayOf(), listOf(ByteArray(64)))
        val labels = scanner.scan(listOf(SilentTransaction.of(listOf(input), outputs))).map { it.label }
        assertThat(labels).isEqualTo(listOf(3, null))
        Unit
    }

    @Test
    fun `a point comes back from its ElligatorSwift bytes`() {
        assertThat(HOT.publicKey().toElligatorSwift().elligatorSwiftPointOrNull()).isEqualTo(HOT.publicKey())
        assertThat(ByteArray(33).elligatorSwiftPointOrNull()).isNull()
    }
}
