package dev.signmill.kotlin

import dev.signmill.chains.addresses.EthereumAddress
import dev.signmill.chains.ethereum.EthereumTransaction
import java.math.BigInteger

/**
 * An unsigned transaction, for [Signmill.sign] or [signRequest]. Nothing has a default: the block gives one action, the
 * gas and its price. Whatever is missing or wrong throws [IllegalArgumentException].
 *
 * ```
 * ethereumTransaction(chainId = 1, nonce = 7) {
 *     transfer("1.5".ether, to = customer)
 *     gas(21_000, maxFeePerGas = 30.gwei, maxPriorityFeePerGas = 1.gwei)
 * }
 * ```
 */
public fun ethereumTransaction(
    chainId: Long,
    nonce: Long,
    content: EthereumTransactionScope.() -> Unit,
): EthereumTransaction = EthereumTransactionScope(chainId, nonce).apply(content).build()

/** The inside of [ethereumTransaction]. An address in mixed case must have EIP-55's checksum. */
@SignmillDsl
public class EthereumTransactionScope internal constructor(private val chainId: Long, nonce: Long) {
    private val builder = EthereumTransaction.builder().chainId(chainId).nonce(nonce)
    private var hasAction = false
    private var hasGas = false

    /** The action of paying ether, or a token of this chain. */
    public fun transfer(amount: Amount, to: String) {
        val recipient = EthereumAddress.parse(to)
        val token = amount.token
        if (token == null) {
            action().transfer(recipient, amount.units)
        } else {
            require(token.chainId == chainId) { "the token is $token, but the transaction is for chain $chainId" }
            action().tokenTransfer(token.contract, recipient, amount.units)
        }
    }

    /** The action of calling a contract. */
    public fun call(contract: String, data: ByteArray, value: Amount = 0.ether) {
        action().call(EthereumAddress.parse(contract), data, value.inWei("value"))
    }

    /** The most gas that it may use, and EIP-1559's prices for each unit. */
    public fun gas(limit: Long, maxFeePerGas: Amount, maxPriorityFeePerGas: Amount) {
        limited(limit).fees(maxFeePerGas.inWei("maxFeePerGas"), maxPriorityFeePerGas.inWei("maxPriorityFeePerGas"))
    }

    /** The same with one price, for a chain without EIP-1559. */
    public fun gas(limit: Long, gasPrice: Amount) {
        limited(limit).gasPrice(gasPrice.inWei("gasPrice"))
    }

    /** Refuses any key but this account's. */
    public fun from(sender: String) {
        builder.from(EthereumAddress.parse(sender))
    }

    @JvmSynthetic
    internal fun build(): EthereumTransaction {
        require(hasAction) { "the transaction does nothing; add transfer(...) or call(...)" }
        require(hasGas) {
            "the transaction has no gas, and none is guessed; add gas(limit, maxFeePerGas, maxPriorityFeePerGas)"
        }
        return builder.build()
    }

    private fun action(): EthereumTransaction.Builder {
        require(!hasAction) { "a transaction has one action; make another, with the next nonce" }
        hasAction = true
        return builder
    }

    private fun limited(limit: Long): EthereumTransaction.Builder {
        require(!hasGas) { "gas is given twice; keep one" }
        hasGas = true
        return builder.gas(limit)
    }

    private fun Amount.inWei(name: String): BigInteger {
        require(token == null) { "$name is in the chain's coin, not in a token; give ether, gwei or wei" }
        return units
    }
}
