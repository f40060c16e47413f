package dev.signmill.kotlin

import dev.signmill.chains.addresses.EthereumAddress
import dev.signmill.crypto.Ecdsa
import dev.signmill.crypto.Engine
import dev.signmill.crypto.Taproot
import dev.signmill.formats.Addresses
import dev.signmill.formats.KeyFiles
import dev.signmill.formats.Network
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.KeyRef
import dev.signmill.keystore.KeyStore
import dev.signmill.keystore.Scheme
import dev.signmill.keystore.StoreException
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Pipeline
import dev.signmill.pipeline.Result
import dev.signmill.pipeline.SignatureFormat
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import kotlin.time.Duration

class SignmillTest {
    @TempDir
    lateinit var folder: Path

    @Test
    fun `signs, verifies and recovers, with every option`() = withHotKey(folder) {
        val expected = Ecdsa.sign(HOT, digest(1))
        val signed = sign("hot", payload(1)) { id = "w1" }
        assertThat(signed.signature).isEqualTo(expected.toCompact())
        assertThat(signed.id).isEqualTo("w1")
        assertThat(verify("hot", payload(1), signed.signature)).isTrue()
        assertThat(verify(HOT.publicKey(), payload(2), signed.signature)).isFalse()
        assertThat(recover(payload(1), signed.signature) { recoveryId = signed.recoveryId }).isEqualTo(HOT.publicKey())
        assertThat(recover(payload(1), ByteArray(64)) { recoveryId = 0 }).isNull()

        val ethereum = sign("hot", payload(1)) { format = SignatureFormat.ETHEREUM }.signature
        assertThat(recover(payload(1), ethereum) { format = SignatureFormat.ETHEREUM }).isEqualTo(HOT.publicKey())
        assertThat(verify("hot", payload(1), ethereum) { format = SignatureFormat.ETHEREUM }).isTrue()
        assertThat(verify(EthereumAddress.of(HOT.publicKey()), payload(1), ethereum)).isTrue()
        assertThat(verify(EthereumAddress.of(G), payload(1), ethereum)).isFalse()
        assertThat((1..20).map { sign("hot", payload(it)) { lowR = true }.signature[0] }).allMatch { it >= 0 }

        val high = signed.signature.copyOf(32) + (-signed.signature.copyOfRange(32, 64).toScalarOrNull()!!).toBytes()
        assertThat(verify("hot", payload(1), high)).isFalse()
        assertThat(verify("hot", payload(1), high) { allowHighS = true }).isTrue()

        val taproot = sign("hot", payload(1)) {
            scheme = Scheme.TAPROOT
            merkleRoot = digest(2)
            aux = digest(3)
        }
        assertThat(taproot.recoveryId).isNull()
        assertThat(
            taproot.signature,
        ).isEqualTo(Engine.scalar().run(Taproot.signing(HOT, digest(1), digest(3), digest(2))))
        val valid = verify("hot", payload(1), taproot.signature) {
            scheme = Scheme.TAPROOT
            merkleRoot = digest(2)
        }
        assertThat(valid).isTrue()
    }

    @Test
    fun `a failure throws from the short calls, and is a result from submit`() = withHotKey(folder) {
        val thrown = assertThrows<RequestFailedException> { sign("cold", payload(1)) }
        assertThat(thrown.code).isEqualTo(ErrorCode.UNKNOWN_KEY)
        assertThat(thrown.suppressed.single().stackTrace).anyMatch { it.fileName == "SignmillTest.kt" }
        assertThrows<RequestFailedException> { verify("hot", payload(1), ByteArray(3)) }

        val requests = listOf(
            signRequest("hot", payload(1)),
            verifyRequest("hot", payload(1), ByteArray(64)),
            recoverRequest(payload(1), Ecdsa.sign(HOT, digest(1)).toCompact()) { recoveryId = 0 },
            signRequest("hot", payload(1)) { deadline = Duration.ZERO },
            signRequest("hot", payload(1)) { path = "m/x" },
            verifyRequest(G, payload(1), ByteArray(64)) { path = "m/1" },
        )
        val outcomes = requests.map {
            when (val result = submit(it)) {
                is Result.Signed -> result.signature.size
                is Result.Verified -> result.isValid
                is Result.Recovered -> result.publicKey.toBytes().size
                is Result.Failed -> result.code
            }
        }
        assertThat(outcomes)
            .containsExactly(64, false, 33, ErrorCode.DEADLINE_EXCEEDED, ErrorCode.BAD_REQUEST, ErrorCode.BAD_REQUEST)
    }

    @Test
    fun `keys get their policies, and a change shows at once`() = withHotKey(folder) {
        sign("hot", payload(1))
        val made = keys {
            disable("hot")
            generateSeries("many", 3)
            generate("strict") {
                schemes = setOf(Scheme.SCHNORR)
                exportable = true
            }
        }
        assertThat(
            assertThrows<RequestFailedException> {
                sign("hot", payload(1))
            }.code,
        ).isEqualTo(ErrorCode.KEY_DISABLED)
        assertThat(
            assertThrows<RequestFailedException> {
                sign("strict", payload(1))
            }.code,
        ).isEqualTo(ErrorCode.NOT_PERMITTED)
        assertThat(find("strict")).isEqualTo(made)
        assertThat(made.policy.isExportable).isTrue()
        assertThat(find("hot")?.policy?.isExportable).isFalse()

        keys {
            enable("hot")
            delete("many-2")
        }
        sign("hot", payload(1))
        assertThat(list("many").map { it.name }.toList()).containsExactly("many-1", "many-3")
        assertThat(find("many-2")).isNull()
    }

    @Test
    fun `imports what a key file held, and signs with its children`() = withHotKey(folder) {
        fun read(text: String) = KeyFiles.read(text.encodeToByteArray(), null)
        val kinds = keys {
            listOf(
                importKey("seed", read("abandon ".repeat(11) + "about")) { exportable = true },
                importKey("wif", read(KeyFiles.toUncompressedWif(HOT, Network.MAIN))),
                importKey(
                    "xprv",
                    read(KeyFiles.toXprv(store.exportExtendedKey(KeyRef.of("seed")).toBytes(), Network.MAIN)),
                ),
            ).map { it.kind }
        }
        assertThat(kinds).containsExactly(KeyKind.HD, KeyKind.UNCOMPRESSED, KeyKind.HD)
        val first = "m/84'/0'/0'/0/0"
        val child = publicKey("xprv", first)
        assertThat(Addresses.p2wpkh(child, Network.MAIN)).isEqualTo("bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu")
        assertThat(extendedPublicKey("seed", first)).endsWith(*child.toBytes())
        val signature = sign("seed", payload(1)) { path = first }.signature
        assertThat(verify(child, payload(1), signature)).isTrue()
        assertThat(verify("xprv", payload(1), signature) { path = first }).isTrue()
    }

    @Test
    fun `the writer's lock is held only inside keys, and the caller's thread never opens a store`() {
        val wrapper = OpenWrapper()
        withHotKey(folder, wrapper) {
            sign("hot", payload(1))
            KeyStore.open(folder, OpenWrapper()).use {
                assertThat(assertThrows<StoreException> { keys {} }.reason()).isEqualTo(StoreException.Reason.LOCKED)
            }
        }
        assertThat(wrapper.threads).isNotEmpty().doesNotContain(Thread.currentThread())
    }

    @Test
    fun `the block closes what it opened, even after a throw, and nothing that it was lent`(): Unit = runBlocking {
        lateinit var escaped: Signmill
        assertThrows<ArithmeticException> {
            signmill {
                escaped = this
                store(folder, OpenWrapper(), create = true)
                assertThat(find("hot")).isNull()
                verify(G, payload(1), ByteArray(64))
                assertThrows<IllegalStateException> { pipeline { workers = 1 } }
                assertThrows<IllegalStateException> { store(folder, OpenWrapper()) }
                throw ArithmeticException()
            }
        }
        assertThrows<IllegalStateException> { escaped.find("hot") }
        assertThat(
            assertThrows<RequestFailedException> {
                escaped.sign("hot", payload(1))
            }.code,
        ).isEqualTo(ErrorCode.CLOSED)

        KeyStore.open(folder, OpenWrapper()).use { lent ->
            Pipeline.builder().store(lent).build().use { pipeline ->
                signmill {
                    store(lent)
                    pipeline(pipeline)
                    keys { generate("hot") }
                }
                assertThat(
                    pipeline.submit(signRequest("hot", payload(1))).block(),
                ).isInstanceOf(Result.Signed::class.java)
            }
        }
    }

    @Test
    fun `the workers' settings reach the pipeline, and a mistyped path makes no store`(): Unit = runBlocking {
        val refused = assertThrows<IllegalArgumentException> {
            signmill {
                pipeline { cpus = 4000..4001 }
                verify(G, payload(1), ByteArray(64))
            }
        }
        assertThat(refused).hasMessageContaining("CPU 4000")
        signmill {
            store(folder.resolve("typo"), OpenWrapper())
            assertThrows<StoreException> { keys { generate("hot") } }
        }
        assertThat(folder).isEmptyDirectory()
    }
}
