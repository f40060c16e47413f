// BIP-324's key exchange between two throwaway keys. All that travels looks like random bytes. It needs no store.
//
//     signmill run examples/ellswift.signmill.kts

import java.security.SecureRandom

val (initiator, responder) = List(2) { SigningKey.random(SecureRandom()) }
val hello = initiator.publicKey().toElligatorSwift()
val reply = responder.publicKey().toElligatorSwift()
println("initiator sends ${hello.toHexString()}")
println("responder sends ${reply.toHexString()}")
check(hello.elligatorSwiftPointOrNull() == initiator.publicKey())

val secrets = listOf(
    initiator.use { ElligatorSwift.sharedSecret(it, hello, reply, true) },
    responder.use { ElligatorSwift.sharedSecret(it, reply, hello, false) },
)
check(secrets[0].contentEquals(secrets[1]))
secrets.forEach { it.fill(0) }
println("both have the same secret")
