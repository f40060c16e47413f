package dev.signmill.kotlin.internal

import dev.signmill.chains.Chain
import dev.signmill.keystore.internal.values.KeyNames

/** An amount as text in whole units, of a token or else of ether. */
internal class Quantity(val text: String, val token: Token?) {
    class Token(val chainId: Long, val contract: String, val decimals: Int, val description: String)
}

/** A policy's file has bare numbers, so its reader could not see that `5.ether` was given for a token. */
internal class AmountChecks {
    private class Defined(val chain: Chain, val chainId: Long?, val contract: String?, val decimals: Int?)

    private val assets = HashMap<String, Defined>()
    private val pending = ArrayList<() -> Unit>()

    fun define(name: String, chain: Chain, chainId: Long?, contract: String?, decimals: Int?) {
        assets[KeyNames.normalized(name)] = Defined(chain, chainId, contract, decimals)
    }

    /** Writes an amount that must be of the asset, or as a fee of its chain's coin. The asset may be defined later. */
    fun set(entry: DraftEntry, field: String, amount: Quantity, asset: String, isFee: Boolean = false) {
        entry[field] = amount.text
        pending += {
            require(assets[KeyNames.normalized(asset)]?.has(amount, isFee) != false) {
                val wanted = (if (isFee) "the coin that pays the fees of " else "") + KeyNames.quoted(asset)
                "$entry: $field is in ${amount.token?.description ?: "ether"}; give it in $wanted"
            }
        }
    }

    /** An asset that is not defined is left to the reader. */
    fun check() = pending.forEach { it() }

    private fun Defined.has(amount: Quantity, isFee: Boolean): Boolean {
        val token = amount.token ?: return chain == Chain.ETHEREUM && (isFee || contract == null)
        return !isFee &&
            token.chainId == chainId &&
            token.decimals == decimals &&
            token.contract.equals(contract, ignoreCase = true)
    }
}
