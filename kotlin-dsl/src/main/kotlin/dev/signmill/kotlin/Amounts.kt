package dev.signmill.kotlin

import dev.signmill.chains.addresses.EthereumAddress
import dev.signmill.kotlin.internal.Quantity
import java.math.BigInteger

/**
 * An exact amount of ether or of a token, from [ether], [gwei], [wei] or an [Erc20]. No `Double` makes one, and nothing
 * is rounded: text that is not like `1234.5`, or that has too many decimal places, throws [IllegalArgumentException].
 */
public class Amount internal constructor(
    /** In wei, or the token's smallest unit. */
    public val units: BigInteger,
    /** Null for the chain's coin. */
    public val token: Erc20?,
) {
    init {
        require(units.signum() >= 0 && units.bitLength() <= 256) { "an amount must be from 0 to 2^256 - 1 base units" }
    }

    /** In whole ether or tokens, such as `1234.5`. */
    override fun toString(): String =
        units.toBigDecimal(token?.decimals ?: ETHER_DECIMALS).stripTrailingZeros().toPlainString()

    override fun equals(other: Any?): Boolean = other is Amount && units == other.units && token == other.token

    override fun hashCode(): Int = 31 * units.hashCode() + token.hashCode()

    @JvmSynthetic
    internal fun quantity(): Quantity =
        Quantity(toString(), token?.let { Quantity.Token(it.chainId, "${it.contract}", it.decimals, "$it") })
}

/**
 * A token on one chain. Signmill cannot ask the contract for its [decimals]: wrong ones give wrong amounts.
 *
 * @param contract must have EIP-55's checksum, if it is in mixed case
 */
public class Erc20(public val chainId: Long, contract: String, public val decimals: Int) {
    public val contract: EthereumAddress = EthereumAddress.parse(contract)

    init {
        require(decimals in 0..MAX_DECIMALS) { "a token has 0 to $MAX_DECIMALS decimals, not $decimals" }
    }

    /** In whole tokens, such as `"250.50"`. */
    public fun amount(tokens: String): Amount = Amount(scaled(tokens, decimals), this)

    /** In the token's smallest unit. */
    public fun units(units: BigInteger): Amount = Amount(units, this)

    override fun toString(): String = "$contract on chain $chainId"

    override fun equals(other: Any?): Boolean =
        other is Erc20 && chainId == other.chainId && contract == other.contract && decimals == other.decimals

    override fun hashCode(): Int = contract.hashCode()
}

/** Of the chain's coin, such as `"1.5".ether`. */
public val String.ether: Amount get() = scaled(this, ETHER_DECIMALS).wei

public val Int.ether: Amount get() = toString().ether

/** 10^9 wei, in which gas is priced. */
public val String.gwei: Amount get() = scaled(this, GWEI_DECIMALS).wei

public val Int.gwei: Amount get() = toString().gwei

public val BigInteger.wei: Amount get() = Amount(this, null)

private const val ETHER_DECIMALS = 18
private const val GWEI_DECIMALS = 9

/** 2^256 has 78 digits. */
private const val MAX_DECIMALS = 77

private val DECIMAL = Regex("[0-9]{1,100}(\\.[0-9]{1,100})?")

private fun scaled(text: String, decimals: Int): BigInteger {
    require(DECIMAL.matches(text)) { "write an amount like 1234.5, with no sign, exponent or thousands separator" }
    val units = text.toBigDecimal().movePointRight(decimals).stripTrailingZeros()
    require(units.scale() <= 0) { "$text has too many decimal places; give at most $decimals" }
    return units.toBigIntegerExact()
}
