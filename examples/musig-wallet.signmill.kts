// Two stores hold one Taproot wallet by MuSig2. Neither can spend alone, and the chain sees one ordinary key.
//
//     signmill run examples/musig-wallet.signmill.kts STORE PASSPHRASE_FILE [TXID:INDEX SATOSHIS ADDRESS FEE]
//
// One store is the command's, and STORE is the other. Each gets a key named "example-musig"; back both up before the wallet
// receives funds. Without a coin this prints the wallet's address; with one, the transaction that sends it to ADDRESS.
// Addresses are regtest's until you change `network` below.
// Here one process opens both stores. In earnest each has its own machine, and only keys, nonces and partial signatures travel.

import java.nio.ByteBuffer
import java.nio.ByteOrder
import java.security.MessageDigest

require(args.size == 2 || args.size == 6) {
    "give STORE PASSPHRASE_FILE, and to spend also TXID:INDEX SATOSHIS ADDRESS FEE"
}
val name = "example-musig"
val network = BitcoinAddress.Network.REGTEST

suspend fun Signmill.ownKey(): NonZeroPoint {
    if (find(name) == null) keys { generate(name) { schemes = setOf(Scheme.TAPROOT) } }
    return publicKey(name)
}

fun number(value: Long, size: Int) =
    ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array().copyOf(size)

fun sized(bytes: ByteArray) = byteArrayOf(bytes.size.toByte()) + bytes

/** One coin to one address. A wallet library would build the transaction, and give its sighash. */
class Sweep(val outpoint: ByteArray, val amount: Long, val spent: ByteArray, val output: ByteArray) {
    private val version = number(2, 4)
    private val sequence = number(0xfffffffd, 4)
    private val lockTime = number(0, 4)

    /** BIP-341's, for the key path and SIGHASH_DEFAULT. */
    fun sighash(): ByteArray = TaggedHash.start("TapSighash").run {
        update(byteArrayOf(0, 0) + version + lockTime)
        for (part in listOf(outpoint, number(amount, 8), sized(spent), sequence, output)) {
            update(MessageDigest.getInstance("SHA-256").digest(part))
        }
        digest(byteArrayOf(0) + number(0, 4))
    }

    fun signedBy(signature: ByteArray) =
        version + byteArrayOf(0, 1, 1) + outpoint + 0 + sequence + 1 + output + 1 + sized(signature) + lockTime
}

fun sweepFrom(spent: ByteArray): Sweep {
    val coin =
        requireNotNull(Regex("(\\p{XDigit}{64}):(\\d{1,9})").matchEntire(args[2])) { "the coin must be TXID:INDEX" }
    val (id, index) = coin.destructured
    val (amount, fee) = listOf(args[3], args[5]).map { requireNotNull(it.toLongOrNull()) { "give whole satoshis" } }
    require(fee in 1..<amount) { "the fee must be above 0, and below the coin's amount" }
    val output = number(amount - fee, 8) + sized(BitcoinAddress.parse(args[4], network).toBytes())
    return Sweep(id.hexToByteArray().reversedArray() + number(index.toLong(), 4), amount, spent, output)
}

runBlocking {
    Signmill().use { other ->
        other.store(Path(args[0]), Path(args[1]).readText().trimEnd('\r', '\n').toCharArray())
        val ours = ownKey()
        val theirs = other.ownKey()
        require(ours != theirs) { "STORE must be another store than the command's" }

        val internalKey = musigKey(ours, theirs)
        val address = BitcoinAddress.p2tr(internalKey.publicKey(), network)
        if (args.size == 2) return@use println(address)
        val sweep = sweepFrom(address.toBytes())

        // Round one: each side sends a public nonce. Round two: each sends a partial signature, which spends its nonce.
        SecretNonce.generate(ours).use { ourNonce ->
            SecretNonce.generate(theirs).use { theirNonce ->
                val nonces = mapOf(ours to ourNonce.publicNonce(), theirs to theirNonce.publicNonce())
                val session = internalKey.withTaprootTweak(null).session(sweep.sighash(), nonces)
                val partials = mapOf(
                    ours to signPartial(name, session, ourNonce),
                    theirs to other.signPartial(name, session, theirNonce),
                )
                println(sweep.signedBy(session.aggregate(partials)).toHexString())
            }
        }
    }
}
