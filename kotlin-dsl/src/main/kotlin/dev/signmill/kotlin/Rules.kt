package dev.signmill.kotlin

import dev.signmill.kotlin.internal.AmountChecks
import dev.signmill.kotlin.internal.DraftEntry
import dev.signmill.kotlin.internal.scalar
import dev.signmill.kotlin.internal.sequence
import java.nio.file.Path

/** The type of [RuleScope.any]. No text or list is ever taken for it. */
public object Anything

/** What every rule of a [policy] says. It needs [callers] and [keys]. Each field is given once. */
@SignmillDsl
public open class RuleScope internal constructor(@get:JvmSynthetic internal val entry: DraftEntry) {
    /** Leaves a field open. That is never a default: it must be written. */
    public val any: Anything get() = Anything

    public fun callers(vararg names: String): Unit = list("callers", names.asList())

    public fun callers(any: Anything): Unit = entry.set("callers", ANY)

    /** Names in which `*` stands for any text. */
    public fun keys(vararg names: String): Unit = list("keys", names.asList())

    public fun keys(any: Anything): Unit = entry.set("keys", ANY)

    /** Only these children of an HD key. A step may be `*`, or `*'` for any hardened one. */
    public fun paths(vararg patterns: String): Unit = list("paths", patterns.asList())

    /** So many of these approvers must have signed the request. */
    public fun approvals(need: Int, of: List<String>): Unit =
        entry.set("approvals", "{need: $need, of: ${sequence(of)}}")

    @JvmSynthetic
    internal fun list(field: String, items: Iterable<String>) = entry.set(field, sequence(items))

    @JvmSynthetic
    internal fun file(field: String, file: Path) = entry.set(field, "{file: ${scalar(file.toString())}}")
}

/** A rule that moves funds. It needs [maxAmount] and [maxFee]. Text is in whole units, like `"0.5"`. */
public abstract class SpendingRule internal constructor(
    entry: DraftEntry,
    private val asset: String,
    private val amounts: AmountChecks,
) : RuleScope(entry) {
    init {
        entry["asset"] = scalar(asset)
    }

    /** For one request's sum under this rule. */
    public fun maxAmount(amount: String): Unit = number("maxAmount", amount)

    public fun maxAmount(amount: Amount): Unit = amounts.set(entry, "maxAmount", amount.quantity(), asset)

    public fun maxAmount(any: Anything): Unit = entry.set("maxAmount", ANY)

    /** In the chain's coin. */
    public fun maxFee(amount: String): Unit = number("maxFee", amount)

    public fun maxFee(amount: Amount): Unit = amounts.set(entry, "maxFee", amount.quantity(), asset, isFee = true)

    public fun maxFee(any: Anything): Unit = entry.set("maxFee", ANY)

    private fun number(field: String, text: String) {
        require(text != ANY) { "$entry: text is read as a number; for no bound, write $field(any)" }
        entry[field] = scalar(text)
    }
}

/** The inside of [PolicyScope.allowTransfer]. It needs [to]. */
public class TransferRule internal constructor(entry: DraftEntry, asset: String, amounts: AmountChecks) :
    SpendingRule(entry, asset, amounts) {
    public fun to(vararg addresses: String): Unit = list("to", addresses.asList())

    public fun to(addresses: Collection<String>): Unit = list("to", addresses)

    /** With one address a line. It is read when the policy is built. */
    public fun to(file: Path): Unit = file("to", file)

    public fun to(any: Anything): Unit = entry.set("to", ANY)
}

/** The inside of [PolicyScope.allowCall]. It needs [contract] and [selector], or else [create]. */
public class CallRule internal constructor(entry: DraftEntry, asset: String, amounts: AmountChecks) :
    SpendingRule(entry, asset, amounts) {
    public fun contract(vararg addresses: String): Unit = list("contract", addresses.asList())

    public fun contract(addresses: Collection<String>): Unit = list("contract", addresses)

    public fun contract(file: Path): Unit = file("contract", file)

    public fun contract(any: Anything): Unit = entry.set("contract", ANY)

    /** The first four bytes of each function, such as `0x095ea7b3`; or `none`, for data of under four bytes. */
    public fun selector(vararg selectors: String): Unit = list("selector", selectors.asList())

    /** Allows making a contract, in place of calling one. */
    public fun create(): Unit = entry.set("contract", "create")
}

/** The inside of [PolicyScope.allowTypedData]. It needs [chainId] or [noChainId], [contract] or [noContract], and [primaryType]. */
public class TypedDataRule internal constructor(entry: DraftEntry) : RuleScope(entry) {
    public fun chainId(id: Long): Unit = entry.set("chainId", id.toString())

    /** For a domain without one. */
    public fun noChainId(): Unit = entry.set("chainId", NONE)

    /** The domain's verifying contract. */
    public fun contract(vararg addresses: String): Unit = list("contract", addresses.asList())

    public fun contract(addresses: Collection<String>): Unit = list("contract", addresses)

    public fun contract(file: Path): Unit = file("contract", file)

    public fun contract(any: Anything): Unit = entry.set("contract", ANY)

    /** For a domain without one. */
    public fun noContract(): Unit = entry.set("contract", NONE)

    /** Only domains of these names. */
    public fun domainName(vararg names: String): Unit = list("domainName", names.asList())

    public fun primaryType(vararg types: String): Unit = list("primaryType", types.asList())

    public fun primaryType(any: Anything): Unit = entry.set("primaryType", ANY)
}

/** The inside of [PolicyScope.allowDelegation]. It needs [to], the contracts whose code an account may take. */
public class DelegationRule internal constructor(entry: DraftEntry) : RuleScope(entry) {
    public fun to(vararg addresses: String): Unit = list("to", addresses.asList())

    public fun to(addresses: Collection<String>): Unit = list("to", addresses)

    public fun to(file: Path): Unit = file("to", file)

    public fun to(any: Anything): Unit = entry.set("to", ANY)
}

private const val ANY = "any"
private const val NONE = "none"
