package dev.signmill.kotlin

import dev.signmill.chains.Chain
import dev.signmill.chains.addresses.BitcoinAddress
import dev.signmill.policy.Policy
import dev.signmill.policy.internal.access.PolicyCallers
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir
import java.nio.file.Path
import kotlin.io.path.writeText
import kotlin.time.Duration.Companion.days
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

class PolicyBuilderTest {
    @TempDir
    lateinit var folder: Path

    private val usdt = Erc20(1, "0xdAC17F958D2ee523a2206206994597C13D831ec7", 6)
    private val tron = "TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t"

    private fun RuleScope.anyone() {
        callers(any)
        keys(any)
    }

    @Test
    fun everyPartIsWrittenAsTheFileHasIt() {
        val list = folder.resolve("list.txt").apply { writeText(CUSTOMER) }
        val descriptor = "wsh(multi(1,${HOT.publicKey().toHex().removePrefix("0x")}))"
        val content: PolicyScope.() -> Unit = {
            allowTransfer("tokens", "usdt") {
                callers("api")
                keys("hot", "warm-*")
                paths("m/0/*")
                to(list)
                maxAmount(usdt.amount("1000.50"))
                maxFee(30.gwei)
                approvals(need = 1, of = listOf("risk"))
            }
            allowCall("approve", "eth") {
                anyone()
                contract(CUSTOMER)
                selector("0x095ea7b3", "none")
                maxAmount("0")
                maxFee(any)
            }
            allowCall("deploy", "eth") {
                anyone()
                create()
                maxAmount(any)
                maxFee("0.1")
            }
            allowTypedData("orders") {
                anyone()
                chainId(1)
                contract(listOf(CUSTOMER))
                domainName("Ether Mail")
                primaryType("Mail")
            }
            allowTypedData("logins") {
                anyone()
                noChainId()
                noContract()
                primaryType(any)
            }
            allowDelegation("upgrade", chainId = 1) {
                anyone()
                to(any)
            }
            allowMessage("proofs", Chain.BITCOIN) { anyone() }
            allowRaw("digests") { anyone() }
            caller("api", tokenSha256 = listOf("a".repeat(64)), certificateSha256 = listOf("b".repeat(64)))
            asset("eth", Chain.ETHEREUM, chainId = 1)
            asset("usdt", usdt)
            asset("btc", Chain.BITCOIN, network = BitcoinAddress.Network.TEST)
            asset("trc", Chain.TRON, contract = tron, decimals = 6)
            approver("risk", CUSTOMER)
            bitcoinWallet("vault", descriptor, keys = listOf("hot"))
            tronWallet("shared", tron, keys = listOf("hot"))
            limit("weekly", "btc", "0.5", per = 7.days)
            limit("daily", "eth", 100.ether, per = 1.days, keys = listOf("hot"))
            limit("rate", requests = 10, per = 90.seconds)
        }
        val open = "callers: any; keys: any"
        val yaml = policyYaml(content)
        assertThat(yaml.replace("\n    ", "; ")).isEqualTo(
            """
            version: 1
            callers:
              api: {tokenSha256: [${"a".repeat(64)}], certificateSha256: [${"b".repeat(64)}]}
            assets:
              eth: {chain: ethereum, chainId: 1}
              usdt: {chain: ethereum, chainId: 1, contract: "${usdt.contract}", decimals: 6}
              btc: {chain: bitcoin, network: test}
              trc: {chain: tron, contract: $tron, decimals: 6}
            approvers:
              risk: {address: "$CUSTOMER"}
            wallets:
              vault: {keys: [hot], descriptor: "$descriptor"}
              shared: {keys: [hot], tronAccount: $tron}
            limits:
              weekly: {asset: btc, amount: 0.5, per: 168h}
              daily: {asset: eth, amount: 100, per: 24h, keys: [hot]}
              rate: {requests: 10, per: 90s}
            rules:
              - name: tokens; allow: transfer; asset: usdt; callers: [api]; keys: [hot, "warm-*"]; paths: ["m/0/*"]; to: {file: "$list"}; maxAmount: 1000.5; maxFee: 0.00000003; approvals: {need: 1, of: [risk]}
              - name: approve; allow: call; asset: eth; $open; contract: ["$CUSTOMER"]; selector: ["0x095ea7b3", none]; maxAmount: 0; maxFee: any
              - name: deploy; allow: call; asset: eth; $open; contract: create; maxAmount: any; maxFee: 0.1
              - name: orders; allow: typedData; $open; chainId: 1; contract: ["$CUSTOMER"]; domainName: ["Ether Mail"]; primaryType: [Mail]
              - name: logins; allow: typedData; $open; chainId: none; contract: none; primaryType: any
              - name: upgrade; allow: delegation; chainId: 1; $open; to: any
              - name: proofs; allow: message; chain: bitcoin; $open
              - name: digests; allow: raw; $open
            """.trimIndent() + "\n",
        )
        val saved = folder.resolve("policy.yaml").apply { writeText(yaml) }
        assertThat(Policy.read(saved).hash()).isEqualTo(policy(content).hash())
        assertThat(policyYaml {}).isEqualTo("version: 1\nrules: []\n")
    }

    @Test
    fun aNameIsOnlyEverAName() {
        for (name in listOf("any", "a, b", "x\"], keys: any #", "\\n", "<<", "&a", "!t", "- {", "é 🔑", "null")) {
            val built = policy {
                caller(name)
                caller("other")
                allowRaw(name) {
                    callers(name)
                    keys(name)
                }
            }
            val asked = listOf(name to name, "other" to name, name to "hot")
            val shown = asked.map { PolicyCallers.sees(built, it.first, it.second) }
            assertThat(shown).describedAs("%s", name).containsExactly(true, false, false)
        }
    }

    @Test
    fun aMistakeNamesItsPartAndNoLine() {
        fun refused(message: String, content: PolicyScope.() -> Unit) {
            assertThatIllegalArgumentException().isThrownBy {
                policyYaml {
                    content()
                    asset("eth", Chain.ETHEREUM, chainId = 1)
                    asset("usdt", usdt)
                    asset("btc", Chain.BITCOIN)
                }
            }.withMessageContaining(message).withMessageNotContaining("column")
        }

        fun transfer(message: String, asset: String = "usdt", rule: TransferRule.() -> Unit) =
            refused("the rule 'pay': $message") {
                allowTransfer("pay", asset) {
                    anyone()
                    rule()
                }
            }

        fun TransferRule.unbounded() {
            maxAmount(any)
            maxFee(any)
        }
        transfer("it lacks maxAmount") { to(any) }
        transfer("it lacks to") { unbounded() }
        transfer("to is an empty list") { to(emptyList<String>()).also { unbounded() } }
        transfer("any stands alone") { to("any").also { unbounded() } }
        transfer("text is read as a number") { maxFee("any") }
        transfer("keys is given twice") { keys("hot") }
        transfer("maxAmount: 0.0000001 has too many decimal places") { maxAmount("0.0000001") }
        transfer("'dai' is not defined", "dai") { maxAmount(1.ether) }
        transfer("maxAmount is in ether; give it in 'usdt'") { maxAmount(1.ether) }
        transfer("maxAmount is in $usdt", "eth") { maxAmount(usdt.amount("1")) }
        transfer("maxAmount is in") { maxAmount(Erc20(1, CUSTOMER, 6).amount("1")) }
        transfer("maxAmount is in") { maxAmount(Erc20(5, "${usdt.contract}", 6).amount("1")) }
        transfer("maxAmount is in") { maxAmount(Erc20(1, "${usdt.contract}", 18).amount("1")) }
        transfer("maxFee is in $usdt") { maxFee(usdt.amount("1")) }
        transfer("maxFee is in ether", "btc") { maxFee(1.gwei) }
        refused("the limit 'l': amount is in ether") { limit("l", "btc", 1.ether, 1.days) }
        refused("the limit 'l': per: give a time from 1s") { limit("l", requests = 1, per = 400.days) }
        refused("the limit 'l': per is 1.5s") { limit("l", requests = 1, per = 1500.milliseconds) }
        refused("the limit 'l': keys is an empty list") { limit("l", 1, 1.days, keys = emptyList()) }
        refused("the asset 'eth' is defined twice") { asset("eth", Chain.TRON) }
        refused("the asset 'e': it lacks chainId") { asset("e", Chain.ETHEREUM) }
        refused("cannot be a name") { caller("a\nrules: []") }

        val list = folder.resolve("list.txt").apply { writeText("$CUSTOMER\n0x12\n") }
        assertThatIllegalArgumentException().isThrownBy {
            policy {
                allowDelegation("d", 1) {
                    anyone()
                    to(list)
                }
            }
        }.withMessageStartingWith("$list, line 2")
    }
}
