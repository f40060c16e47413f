package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.Point
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.Scheme
import dev.signmill.pipeline.Hash
import dev.signmill.pipeline.Payload
import dev.signmill.pipeline.Result
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.security.SecureRandom

/** The Kotlin code of the README and the manual. */
class ManualTest {
    @TempDir
    lateinit var folder: Path

    private val passphrase = "secret".toCharArray()

    @Test
    fun readme(): Unit = runBlocking {
        // example begins
        val valid = signmill {
            store(folder, passphrase, create = true)
            keys { generate("hot") }

            val withdrawal = Payload.text("1.5 ETH to Treasury", Hash.KECCAK256)
            verify("hot", withdrawal, sign("hot", withdrawal).signature)
        }
        // example ends
        assertThat(valid).isTrue()
    }

    @Test
    fun flows(): Unit = runBlocking {
        val digests = flowOf(digest(1), ByteArray(31))
        val sent = mutableListOf<Any>()

        fun send(what: Any) = sent.add(what)

        fun report(what: String) = sent.add(what)

        // example begins
        signmill {
            store(folder, passphrase, create = true)
            pipeline { workers = 2 }
            keys {
                generate("deposits", KeyKind.HD) { schemes = setOf(Scheme.ECDSA) }
            }

            val requests = digests.map { signRequest("deposits", Payload.digest(it)) { path = "m/44'/60'/0'/0/7" } }
            process(requests).collect { result ->
                when (result) {
                    is Result.Signed -> send(result.signature)
                    is Result.Failed -> report("${result.code}: ${result.message}")
                    is Result.Verified, is Result.Recovered -> error("not asked for")
                }
            }
        }
        // example ends
        assertThat(sent[0] as ByteArray).hasSize(64)
        assertThat(sent[1]).isEqualTo("bad_request: digest must be 32 bytes, not 31")
    }

    @Test
    fun algebra() {
        val (r, x) = List(2) { NonZeroScalar.random(SecureRandom()) }
        val (A, B) = List(2) { NonZeroPoint.random(SecureRandom()) }
        // example begins
        val X: NonZeroPoint = -x * G
        val sum: Point = r * A + x * B
        val key: NonZeroPoint = sum.nonZero() ?: error("the sum is zero")
        val faster: Point = sumOfProducts { r * A + x * B }
        val quotient: NonZeroScalar = r / x
        // example ends
        assertThat(key).isEqualTo(faster)
        assertThat(quotient * X).isEqualTo(-r * G)
    }
}
