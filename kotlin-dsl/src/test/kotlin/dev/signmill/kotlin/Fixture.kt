package dev.signmill.kotlin

import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.SigningKey
import dev.signmill.keystore.KeyWrapper
import dev.signmill.pipeline.Payload
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import java.nio.ByteBuffer
import java.nio.file.Path
import java.util.Optional
import java.util.concurrent.ConcurrentHashMap
import kotlin.time.Duration.Companion.seconds

const val CUSTOMER = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"

val HOT: SigningKey = SigningKey.of(NonZeroScalar.fromUnsignedInt(0xC0FFEE))

/** Guards nothing, takes no time, and notes the threads that open a store. */
class OpenWrapper : KeyWrapper {
    val threads: MutableSet<Thread> = ConcurrentHashMap.newKeySet()

    override fun wrap(dataKey: ByteArray, context: ByteArray) = dataKey.clone()

    override fun unwrap(wrapped: ByteArray, context: ByteArray): Optional<ByteArray> {
        threads += Thread.currentThread()
        return Optional.of(wrapped.clone())
    }
}

fun digest(number: Int): ByteArray = ByteBuffer.allocate(32).putInt(number).array()

fun payload(number: Int): Payload = Payload.digest(digest(number))

/** On one thread, with a new store that holds "hot". */
fun withHotKey(folder: Path, wrapper: KeyWrapper = OpenWrapper(), test: suspend Signmill.() -> Unit): Unit =
    runBlocking {
        withTimeout(180.seconds) {
            signmill {
                store(folder, wrapper, create = true)
                keys { importKey("hot", HOT) }
                test()
            }
        }
    }
