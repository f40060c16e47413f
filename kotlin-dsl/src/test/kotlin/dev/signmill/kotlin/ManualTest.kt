package dev.signmill.kotlin

import dev.signmill.chains.Chain
import dev.signmill.chains.ethereum.EthereumTransaction
import dev.signmill.crypto.NonZeroPoint
import dev.signmill.crypto.NonZeroScalar
import dev.signmill.crypto.Point
import dev.signmill.crypto.Schnorr
import dev.signmill.crypto.SigningKey
import dev.signmill.crypto.musig.SecretNonce
import dev.signmill.crypto.silentpayments.SilentAddress
import dev.signmill.crypto.silentpayments.SilentSender
import dev.signmill.crypto.silentpayments.SilentTransaction
import dev.signmill.keystore.KeyKind
import dev.signmill.keystore.KeyPolicy
import dev.signmill.keystore.KeyStore
import dev.signmill.keystore.Passphrase
import dev.signmill.keystore.Scheme
import dev.signmill.pipeline.ErrorCode
import dev.signmill.pipeline.Payload
import dev.signmill.pipeline.Result
import dev.signmill.policy.AuditLog
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import java.security.SecureRandom
import kotlin.io.path.readText
import kotlin.time.Duration.Companion.hours

/** The Kotlin code of the manual. */
class ManualTest {
    @TempDir
    lateinit var folder: Path

    private val passphrase = "secret".toCharArray()

    @Test
    fun script(): Unit = withHotKey(folder) {
        val printed = mutableListOf<String?>()

        fun println(line: String?) = printed.add(line)

        // example begins
        val withdrawal = ethereumTransaction(chainId = 1, nonce = 7) {
            transfer("1.5".ether, to = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed")
            gas(21_000, maxFeePerGas = 30.gwei, maxPriorityFeePerGas = 1.gwei)
        }
        runBlocking { println(sign("hot", withdrawal).signedTransaction) }
        // example ends
        val json = Path.of("../examples/withdrawal.json").readText()
        assertThat(printed.single()).contains(EthereumTransaction.fromJson(json).toHex().drop("0x02f0".length))
    }

    @Test
    fun transactions(): Unit = withHotKey(folder) {
        val customer = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"
        // example begins
        val usdt = Erc20(chainId = 1, "0xdAC17F958D2ee523a2206206994597C13D831ec7", decimals = 6)
        val withdrawal = ethereumTransaction(chainId = 1, nonce = 8) {
            transfer(usdt.amount("250.50"), to = customer)
            gas(100_000, maxFeePerGas = 30.gwei, maxPriorityFeePerGas = "1.5".gwei)
        }
        val signed = sign("hot", withdrawal)
        // example ends
        assertThat(
            signed.signedTransaction,
        ).contains("a9059cbb" + "0".repeat(24) + customer.drop(2).lowercase() + "%064x".format(250_500_000))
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
    fun policies(@TempDir auditFolder: Path): Unit = runBlocking {
        val (riskAddress, coldAddress) = listOf("0x" + "1".repeat(40), "0x" + "2".repeat(40))
        val transactions = listOf(5 to CUSTOMER, 6 to CUSTOMER, 6 to coldAddress).map { (amount, address) ->
            ethereumTransaction(chainId = 1, nonce = 0) {
                transfer(amount.ether, to = address)
                gas(21_000, gasPrice = 1.gwei)
            }
        }
        AuditLog.create(auditFolder, OpenWrapper())
        KeyStore.create(folder, Passphrase.of(passphrase)).use { it.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT) }
        // example begins
        val payouts = policy {
            caller("withdrawals")
            asset("eth", Chain.ETHEREUM, chainId = 1)
            approver("risk", riskAddress)
            limit("eth-daily", "eth", 100.ether, per = 24.hours)
            allowTransfer("small", "eth") {
                callers("withdrawals")
                keys("hot")
                to(any)
                maxAmount(5.ether)
                maxFee("0.01".ether)
            }
            allowTransfer("large", "eth") {
                callers("withdrawals")
                keys("hot")
                to(coldAddress)
                maxAmount(any)
                maxFee("0.01".ether)
                approvals(need = 1, of = listOf("risk"))
            }
        }
        val results = signmill {
            store(folder, passphrase)
            guard(payouts, audit = auditFolder)
            caller("withdrawals")
            process(transactions.map { signRequest("hot", it) })
        }
        // example ends
        assertThat(results.map { (it as? Result.Failed)?.code })
            .containsExactly(null, ErrorCode.DENIED, ErrorCode.APPROVAL_REQUIRED)
    }

    @Test
    fun musig(): Unit = withHotKey(folder) {
        val theirKey = SigningKey.random(SecureRandom())
        val theirs = theirKey.publicKey()
        val theirSecret = SecretNonce.generate(theirs)
        val sighash = digest(1)
        val nonces = mutableMapOf(theirs to theirSecret.publicNonce())

        fun swapNonces(sent: ByteArray) = theirSecret.publicNonce().also { nonces[HOT.publicKey()] = sent }

        fun theirPartialSignature() = musigKey(
            theirs,
            HOT.publicKey(),
        ).withTaprootTweak(null).session(sighash, nonces).sign(theirKey, theirSecret)
        // example begins
        val ours = publicKey("hot")
        val wallet = musigKey(ours, theirs).withTaprootTweak(null)
        val signature = SecretNonce.generate(ours).use { nonce ->
            val theirNonce = swapNonces(nonce.publicNonce())
            val session = wallet.session(sighash, mapOf(ours to nonce.publicNonce(), theirs to theirNonce))
            session.aggregate(mapOf(ours to signPartial("hot", session, nonce), theirs to theirPartialSignature()))
        }
        // example ends
        assertThat(Schnorr.verify(wallet.publicKey(), sighash, signature)).isTrue()
    }

    @Test
    fun silentPayments() {
        val scanKey = SigningKey.random(SecureRandom())
        val spendKey = NonZeroPoint.random(SecureRandom())
        val addresses = mutableListOf<SilentAddress>()
        val credited = mutableListOf<Int?>()

        fun publish(address: String) = addresses.add(checkNotNull(address.toSilentAddressOrNull()))

        fun credit(vararg deposit: Int?) = credited.addAll(deposit)

        fun block(): List<SilentTransaction> {
            val id = "11".repeat(32)
            val script = byteArrayOf(0x51, 32) + HOT.publicKey().toXOnly()
            val outputs = SilentSender.outputScripts(listOf(SilentSender.Coin.of(id, 0, script, HOT)), addresses)
            val input = SilentTransaction.Input.of(id, 0, script, byteArrayOf(), listOf(ByteArray(64)))
            return listOf(SilentTransaction.of(listOf(input), outputs))
        }
        // example begins
        silentScanner(scanKey, spendKey, labels = 1..1_000).use { scanner ->
            publish(scanner.address(SilentAddress.Network.MAIN, 42).toString())
            for (deposit in scanner.scan(block())) credit(deposit.label, deposit.transaction(), deposit.output())
        }
        // example ends
        assertThat(credited).isEqualTo(listOf(42, 0, 0))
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
