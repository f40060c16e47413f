import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.SigningKey
import dev.signmill.kotlin.G
import dev.signmill.kotlin.importKey
import dev.signmill.kotlin.signature
import dev.signmill.kotlin.signmill
import dev.signmill.kotlin.times
import dev.signmill.pipeline.Hash
import dev.signmill.pipeline.Payload
import java.security.SecureRandom
import kotlin.io.path.Path

suspend fun main(args: Array<String>) = signmill {
    val x = NonZeroScalar.random(SecureRandom())
    store(Path(args[0]), "for a test".toCharArray(), create = true)
    keys { importKey("hot", SigningKey.of(x)) }
    val payload = Payload.text("hello", Hash.SHA256)
    println("valid: " + verify(x * G, payload, sign("hot", payload).signature))
}
