package dev.signmill.kotlin

import dev.signmill.chains.addresses.BitcoinAddress
import dev.signmill.chains.addresses.EthereumAddress
import dev.signmill.chains.bitcoin.Psbt
import dev.signmill.chains.ethereum.EthereumTransaction
import dev.signmill.crypto.SigningKey
import dev.signmill.keystore.Scheme
import dev.signmill.pipeline.Result
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Assumptions.assumeTrue
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.math.BigInteger
import java.nio.file.Path
import kotlin.io.path.exists
import kotlin.io.path.readText

class TransactionsTest {
    @TempDir
    lateinit var folder: Path

    private val customer = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"
    private val usdt = Erc20(1, "0xdAC17F958D2ee523a2206206994597C13D831ec7", 6)

    private fun refused(cause: String, what: () -> Any) {
        assertThatIllegalArgumentException().isThrownBy { what() }.withMessageContaining(cause)
    }

    private fun priced(chainId: Long = 1, content: EthereumTransactionScope.() -> Unit) =
        ethereumTransaction(chainId, nonce = 0) {
            gas(50_000, maxFeePerGas = 2.gwei, maxPriorityFeePerGas = 1.gwei)
            content()
        }

    @Test
    fun amountsAreExact() {
        assertThat("1234567.123456789012345678".ether.units).isEqualTo(BigInteger("1234567123456789012345678"))
        assertThat("0.000000001".gwei).isEqualTo(BigInteger.ONE.wei).hasToString("0.000000000000000001")
        assertThat(1_000_000_000.gwei).isEqualTo(1.ether).hasSameHashCodeAs("1.0".ether)
        assertThat(usdt.amount("250.5000000")).isEqualTo(usdt.units(250_500_000.toBigInteger())).hasToString("250.5")
        assertThat(usdt.units(BigInteger.ONE)).isNotEqualTo(BigInteger.ONE.wei)
    }

    @Test
    fun nothingIsRoundedOrGuessed() {
        refused("at most 6") { usdt.amount("0.0000001") }
        refused("at most 18") { "1.0000000000000000001".ether }
        refused("at most 9") { "0.0000000001".gwei }
        for (text in listOf("", "1,5", "1e18", "-1", "+1", " 1", ".5", "1.", "\u0661", "0x10")) {
            refused("like 1234.5") { text.ether }
        }
        refused("from 0 to") { BigInteger.ONE.negate().wei }
        refused("from 0 to") { usdt.units(BigInteger.ONE.shiftLeft(256)) }
        refused("decimals") { Erc20(1, customer, -1) }
    }

    @Test
    fun aMistakeInTheBlockIsRefused() {
        val typo = customer.dropLast(1) + "e"
        refused("checksum") { Erc20(1, typo, 6) }
        refused("checksum") { priced { transfer(1.ether, to = typo) } }
        refused("for chain 137") { priced(137) { transfer(usdt.amount("1"), to = customer) } }
        refused("does nothing") { priced {} }
        refused("one action") { priced { repeat(2) { transfer(1.ether, to = customer) } } }
        refused("twice") { priced { gas(21_000, gasPrice = 1.gwei) } }
        refused("no gas") { ethereumTransaction(1, 0) { transfer(1.ether, to = customer) } }
        refused("not in a token") { priced { call(customer, ByteArray(4), usdt.amount("1")) } }
        refused("not in a token") { ethereumTransaction(1, 0) { gas(21_000, usdt.amount("1"), 1.gwei) } }
    }

    @Test
    fun aCallHasItsDataAndValue() {
        val json = """{"chainId":1,"nonce":0,"to":"$customer","data":"0x0102","value":3000000000,"gas":50000,""" +
            """"maxFeePerGas":2000000000,"maxPriorityFeePerGas":1000000000}"""
        assertThat(priced { call(customer, byteArrayOf(1, 2), 3.gwei) }.toHex())
            .isEqualTo(EthereumTransaction.fromJson(json).toHex())
    }

    @Test
    fun theExampleOfEip155IsSignedOnlyByItsSender() = withHotKey(folder) {
        val vector = Path.of(System.getProperty("signmill.vectors", "../../shared/vectors"), "eip-155/example.json")
        assumeTrue(vector.exists(), "no test vectors")
        val key = SigningKey.fromHex("46".repeat(32)).orElseThrow()
        val sender = EthereumAddress.of(key.publicKey()).toString()
        keys { importKey("example", key) }
        val payment = ethereumTransaction(chainId = 1, nonce = 9) {
            from(sender)
            transfer(1.ether, to = "0x" + "35".repeat(20))
            gas(21_000, gasPrice = 20.gwei)
        }
        val signed = sign("example", payment)
        assertThat(vector.readText()).contains("\"${signed.signedTransaction}\"")
        assertThat(signed.from).isEqualTo(sender)
        assertThat(signed.transactionId).hasSize(66)
        assertThat(signed.psbt).isNull()
        assertThat((submit(signRequest("hot", payment)) as Result.Failed).message).contains(sender)
        assertThat(sign("hot", payload(1)).signedTransaction).isNull()
    }

    @Test
    fun aPsbtTakesNoScheme() = withHotKey(folder) {
        val script = "16" + BitcoinAddress.p2wpkh(HOT.publicKey(), BitcoinAddress.Network.MAIN).toBytes().toHexString()
        val unsigned =
            "0200000001" + "11".repeat(32) + "0000000000ffffffff01" + "a086010000000000" + script + "00000000"
        val psbt = Psbt.parse("70736274ff010052" + unsigned + "00" + "01011f" + "b0ad010000000000" + script + "0000")

        val signed = sign("hot", psbt)
        assertThat(signed.signedInputs).containsExactly(0)
        assertThat(signed.psbt).contains(HOT.publicKey().toHex())
        assertThat(signed.isComplete).isTrue()
        assertThat(signed.signedTransaction).isNull()
        assertThat(sign("hot", psbt.finalizing()).signedTransaction).startsWith("020000000001")
        assertThat(
            (
                submit(
                    signRequest("hot", psbt) {
                        scheme = Scheme.ECDSA
                    },
                ) as Result.Failed
                ).message,
        ).contains("scheme")
    }
}
