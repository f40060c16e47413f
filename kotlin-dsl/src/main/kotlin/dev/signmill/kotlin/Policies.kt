package dev.signmill.kotlin

import dev.signmill.chains.Chain
import dev.signmill.chains.addresses.BitcoinAddress
import dev.signmill.kotlin.internal.AmountChecks
import dev.signmill.kotlin.internal.DraftEntry
import dev.signmill.kotlin.internal.PolicyDraft
import dev.signmill.kotlin.internal.Section
import dev.signmill.kotlin.internal.scalar
import dev.signmill.kotlin.internal.sequence
import dev.signmill.policy.Policy
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

/**
 * A policy for [Signmill.guard], with the parts and the names of a policy file. A mistake throws
 * [IllegalArgumentException], which names the part. It blocks only to read the address lists that it names.
 *
 * ```
 * policy {
 *     caller("local")
 *     allowMessage("proofs") {
 *         callers("local")
 *         keys("deposits-*")
 *     }
 * }
 * ```
 */
public fun policy(content: PolicyScope.() -> Unit): Policy = PolicyScope().apply(content).finish().parse()

/** The same policy, checked, as the text of a file. Saved in UTF-8, it has the same hash in the audit log. */
public fun policyYaml(content: PolicyScope.() -> Unit): String =
    PolicyScope().apply(content).finish().also { it.parse() }.yaml()

/** The inside of [policy]. Its parts refer to each other by name, and their order never matters. */
@SignmillDsl
public class PolicyScope internal constructor() {
    private val draft = PolicyDraft()
    private val amounts = AmountChecks()

    /** Someone who sends requests. The hashes are for a service, which authenticates its callers. */
    public fun caller(
        name: String,
        tokenSha256: List<String> = emptyList(),
        certificateSha256: List<String> = emptyList(),
    ) {
        val entry = draft.add(Section.CALLERS, name)
        entry["tokenSha256"] = tokenSha256.ifEmpty { null }?.let(::sequence)
        entry["certificateSha256"] = certificateSha256.ifEmpty { null }?.let(::sequence)
    }

    /** A chain's coin, or with a [contract] and its [decimals] a token. Ethereum needs a [chainId]. */
    public fun asset(
        name: String,
        chain: Chain,
        chainId: Long? = null,
        network: BitcoinAddress.Network? = null,
        contract: String? = null,
        decimals: Int? = null,
    ) {
        val entry = draft.add(Section.ASSETS, name)
        entry["chain"] = chain.toString()
        entry["chainId"] = chainId?.toString()
        entry["network"] = network?.name?.lowercase()
        entry["contract"] = contract?.let(::scalar)
        entry["decimals"] = decimals?.toString()
        amounts.define(name, chain, chainId, contract, decimals)
    }

    /** A token on Ethereum. */
    public fun asset(name: String, token: Erc20): Unit =
        asset(name, Chain.ETHEREUM, token.chainId, contract = token.contract.toString(), decimals = token.decimals)

    /** An Ethereum account whose approval a rule can ask for. */
    public fun approver(name: String, address: String) {
        draft.add(Section.APPROVERS, name)["address"] = scalar(address)
    }

    /** A Bitcoin wallet that the keys sign for with others. Its output descriptor proves which outputs are change. */
    public fun bitcoinWallet(name: String, descriptor: String, keys: List<String>): Unit =
        wallet(name, keys).set("descriptor", scalar(descriptor))

    /** A TRON account that the keys sign for, other than their own. */
    public fun tronWallet(name: String, account: String, keys: List<String>): Unit =
        wallet(name, keys).set("tronAccount", scalar(account))

    /** The most that the keys, by default all, may spend between them in any such time; in whole units, like `"0.5"`. */
    public fun limit(name: String, asset: String, amount: String, per: Duration, keys: List<String>? = null): Unit =
        limit(name, per, keys) {
            it["asset"] = scalar(asset)
            it["amount"] = scalar(amount)
        }

    /** The same, with an amount that must be of that asset. */
    public fun limit(name: String, asset: String, amount: Amount, per: Duration, keys: List<String>? = null): Unit =
        limit(name, per, keys) {
            it["asset"] = scalar(asset)
            amounts.set(it, "amount", amount.quantity(), asset)
        }

    /** The most requests that the keys, by default all, may sign between them in any such time. */
    public fun limit(name: String, requests: Long, per: Duration, keys: List<String>? = null): Unit =
        limit(name, per, keys) { it["requests"] = requests.toString() }

    /** A rule for payments in an asset. */
    public fun allowTransfer(name: String, asset: String, rule: TransferRule.() -> Unit): Unit =
        TransferRule(rule(name, "transfer"), asset, amounts).rule()

    /** A rule for calling or creating contracts. The asset is the coin of their chain. */
    public fun allowCall(name: String, asset: String, rule: CallRule.() -> Unit): Unit =
        CallRule(rule(name, "call"), asset, amounts).rule()

    /** A rule for EIP-712 messages. */
    public fun allowTypedData(name: String, rule: TypedDataRule.() -> Unit): Unit =
        TypedDataRule(rule(name, "typedData")).rule()

    /** A rule for EIP-7702 authorizations. */
    public fun allowDelegation(name: String, chainId: Long, rule: DelegationRule.() -> Unit): Unit =
        DelegationRule(rule(name, "delegation").also { it["chainId"] = chainId.toString() }).rule()

    /** A rule for signed messages, in the form of one chain or by default of both Ethereum and Bitcoin. */
    public fun allowMessage(name: String, chain: Chain? = null, rule: RuleScope.() -> Unit): Unit =
        RuleScope(rule(name, "message").also { it["chain"] = chain?.toString() }).rule()

    /** A rule for bare digests. Any transaction has a digest, so no limit on spending binds whom this allows. */
    public fun allowRaw(name: String, rule: RuleScope.() -> Unit): Unit = RuleScope(rule(name, "raw")).rule()

    @JvmSynthetic
    internal fun finish(): PolicyDraft = draft.also { amounts.check() }

    private fun rule(name: String, kind: String) = draft.add(Section.RULES, name).also { it["allow"] = kind }

    private fun wallet(name: String, keys: List<String>) =
        draft.add(Section.WALLETS, name).also { it["keys"] = sequence(keys) }

    private fun limit(name: String, per: Duration, keys: List<String>?, size: (DraftEntry) -> Unit) {
        val entry = draft.add(Section.LIMITS, name).also(size)
        val seconds = per.inWholeSeconds
        require(seconds.seconds == per) { "$entry: per is $per; give whole seconds" }
        entry["per"] = if (seconds % 3600 == 0L) "${seconds / 3600}h" else "${seconds}s"
        entry["keys"] = keys?.let(::sequence)
    }
}
