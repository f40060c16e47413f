package dev.signmill.policy;

import static dev.signmill.policy.Samples.ALICE;
import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.ETH;
import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.TOKEN;
import static dev.signmill.policy.Samples.USDT;
import static dev.signmill.policy.Samples.fee;
import static dev.signmill.policy.Samples.pay;
import static dev.signmill.policy.Samples.rule;
import static dev.signmill.policy.Samples.transaction;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyRef;
import dev.signmill.policy.internal.approvals.Approval;
import dev.signmill.policy.internal.judging.Judge;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.judging.Ruling;
import dev.signmill.policy.internal.rules.Rulebook;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JudgeTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final List<SigningKey> PEOPLE = IntStream.range(1, 5)
            .mapToObj(i -> SigningKey.of(NonZeroScalar.fromUnsignedInt(i)))
            .toList();
    private static final String SMALL = rule("small", "transfer, asset: eth, to: any, maxAmount: 5, maxFee: 0.01");
    private static final String LARGE =
            rule("large", "transfer, asset: eth, to: '" + ALICE + "', maxAmount: 80, maxFee: 0.05");
    private static final String APPROVED = LARGE.replace("}", ", approvals: {need: 2, of: [a, b, c]}}");

    /** The same, whichever way round the rules stand. */
    private static String judge(Proposal proposal, String... rules) {
        List<String> lines = new ArrayList<>(List.of(rules));
        String verdict = judge(proposal, lines);
        Collections.reverse(lines);
        assertThat(judge(proposal, lines)).isEqualTo(verdict);
        return verdict;
    }

    private static String judge(Proposal proposal, List<String> rules) {
        String approvers = IntStream.range(0, 4)
                .mapToObj(i -> "abcd".charAt(i) + ": {address: '"
                        + EthereumAddress.of(PEOPLE.get(i).publicKey()) + "'}")
                .collect(Collectors.joining(", ", "approvers: {", "}\n"));
        Ruling ruling = Judge.judge(
                Policy.parse(HEAD + approvers + "rules:\n" + String.join("", rules)).book, proposal, () -> NOW);
        return ruling.denial() == null
                ? ruling.rules() + "" + ruling.approvers()
                : ruling.denial().code() + ": " + ruling.denial().text();
    }

    private static Proposal of(Effect... effects) {
        return transaction(0, effects);
    }

    private static Proposal changed(Proposal old, String caller, KeyRef key, List<HdPath> below, String... approvals) {
        return new Proposal(
                caller, key, below, old.effects(), old.digests(), old.claims(), old.subject(), List.of(approvals));
    }

    @Test
    void theBoundsAreExact() {
        assertThat(judge(of(pay("5", BOB), fee("0.01")), SMALL, LARGE)).isEqualTo("[small][]");
        assertThat(judge(of(pay("5.000000000000000001", BOB), fee("0.01")), SMALL, LARGE))
                .isEqualTo(
                        "denied: no rule allows the transfer of 5.000000000000000001 eth to " + BOB
                                + ": the nearest, 'small', has a maxAmount of 5 eth, and the request's sum under it is 5.000000000000000001 eth");
        assertThat(judge(of(pay("1", BOB), fee("0.010000000000000001")), SMALL, LARGE))
                .isEqualTo(
                        "denied: no rule allows the fee of up to 0.010000000000000001 eth: the nearest, 'small', has a maxFee of 0.01 eth");
        assertThat(judge(of(pay("1", ALICE), fee("0.05")), SMALL, LARGE)).isEqualTo("[large][]");
    }

    @Test
    void splittingGainsNothingEvenOverTwinRules() {
        String twin = SMALL.replace("small", "twin");
        assertThat(judge(of(pay("2", BOB), pay("3", TOKEN), fee("0")), SMALL, twin))
                .isEqualTo("[small][]");
        assertThat(judge(of(pay("3", BOB), pay("3", TOKEN), fee("0")), SMALL, twin))
                .contains("sum under it is 6 eth");
        assertThat(judge(of(pay("80", ALICE), pay("1", ALICE), fee("0")), SMALL, LARGE))
                .contains("'large'", "is 81 eth");
        assertThat(judge(of(pay("70", ALICE), pay("4", BOB), fee("0")), SMALL, LARGE))
                .isEqualTo("[large, small][]");
    }

    @Test
    void everyEffectNeedsARule() {
        Effect tokens = new Effect.Transfer(USDT, BOB, BigInteger.valueOf(7_500_000));
        String usdt = rule("usdt", "transfer, asset: usdt, to: any, maxAmount: 7.5, maxFee: 0.01");
        assertThat(judge(of(tokens, fee("0.01")), usdt)).isEqualTo("[usdt][]");
        assertThat(judge(of(tokens, pay("1", TOKEN), fee("0")), usdt))
                .contains("transfer of 1 eth", "is for the asset usdt");
        assertThat(judge(of(pay("1", BOB), new Effect.Delegation(BigInteger.ONE, BOB), fee("0")), SMALL))
                .contains("the delegation to " + BOB, "allows only transfer");
        assertThat(judge(
                        of(new Effect.Transfer(new Asset(Chain.ETHEREUM, BigInteger.TEN, null), BOB, BigInteger.ONE)),
                        SMALL))
                .contains("of the coin of chain 10", "is for another chain");
        assertThat(judge(of(pay("1", BOB), fee("0")), LARGE)).contains("does not list this recipient");
        assertThat(judge(of(() -> "future"), SMALL, rule("raw", "raw"))).contains("an effect of the kind future");
    }

    @Test
    void aFeeAloneNeedsARuleForItsCoinAndAnUnprovedOneIsDenied() {
        String btc = rule("btc", "transfer, asset: btc, to: any, maxAmount: any, maxFee: 0.001");
        Effect fee = new Effect.Fee(Asset.BTC, BigInteger.valueOf(100_000), null);
        assertThat(judge(of(fee), btc, SMALL)).isEqualTo("[btc][]");
        assertThat(judge(of(fee), SMALL)).startsWith("denied: no rule allows the fee");
        assertThat(judge(of(new Effect.Fee(Asset.BTC, BigInteger.valueOf(100_001), null)), btc))
                .contains("maxFee of 0.001 btc");
        assertThat(judge(of(new Effect.Fee(Asset.BTC, BigInteger.ONE, "add parents")), btc))
                .contains("not proved", "add parents");
    }

    @Test
    void callersKeysAndPaths() {
        Proposal payment = of(pay("1", BOB), fee("0"));
        assertThat(judge(changed(payment, "other", KeyRef.of("hot"), Proposal.ITSELF), SMALL))
                .endsWith("none gives this key to the caller 'other'")
                .doesNotContain("small");
        assertThat(judge(changed(payment, "nobody", KeyRef.of("hot"), Proposal.ITSELF), SMALL))
                .contains("no caller named");
        assertThat(judge(changed(payment, "local", KeyRef.of("cold"), Proposal.ITSELF), SMALL))
                .startsWith("denied");
        String paths = SMALL.replace("}", ", paths: [\"44h/*'/10/*\"]}");
        assertThat(judge(changed(payment, "local", KeyRef.of("hot", "m/44'/60'/10/7"), Proposal.ITSELF), paths))
                .isEqualTo("[small][]");
        for (String other : List.of("m", "m/44'/60/10/7", "m/44'/60'/10/7'", "m/44'/60'/11/7", "m/44'/60'/10/7/0")) {
            assertThat(judge(changed(payment, "local", KeyRef.of("hot", other), Proposal.ITSELF), paths))
                    .endsWith("the path " + other);
        }
        KeyRef account = KeyRef.of("hot", "44'/0'");
        assertThat(judge(changed(payment, "local", account, List.of(HdPath.of(10, 1), HdPath.of(10, 2))), paths))
                .isEqualTo("[small][]");
        assertThat(judge(changed(payment, "local", account, List.of(HdPath.of(10, 1), HdPath.of(0, 2))), paths))
                .endsWith("the path 44'/0'/0/2");
    }

    @Test
    void callsByContractAndSelector() {
        String calls =
                rule("c", "call, asset: eth, contract: '" + TOKEN + "', selector: 0x095EA7B3, maxAmount: 0, maxFee: 1");
        String creates = rule("new", "call, asset: eth, contract: create, maxAmount: 0, maxFee: 1");
        Effect creation = new Effect.Call(ETH, null, null, BigInteger.ZERO);
        assertThat(judge(of(new Effect.Call(ETH, TOKEN, "0x095ea7b3", BigInteger.ZERO), fee("1")), calls))
                .isEqualTo("[c][]");
        assertThat(judge(of(new Effect.Call(ETH, TOKEN, "0x095ea7b3", BigInteger.ONE), fee("1")), calls))
                .contains("maxAmount of 0");
        assertThat(judge(of(new Effect.Call(ETH, TOKEN, "0x23b872dd", BigInteger.ZERO)), calls, creates))
                .contains("this selector");
        assertThat(judge(of(new Effect.Call(ETH, TOKEN, null, BigInteger.ZERO)), calls, creates))
                .contains("this selector");
        assertThat(judge(of(new Effect.Call(ETH, BOB, "0x095ea7b3", BigInteger.ZERO)), calls))
                .contains("this contract");
        Asset other = new Asset(Chain.ETHEREUM, BigInteger.TEN, null);
        assertThat(judge(of(new Effect.Call(other, TOKEN, "0x095ea7b3", BigInteger.ZERO)), calls))
                .contains("another chain");
        assertThat(judge(
                        of(creation),
                        rule("c", "call, asset: eth, contract: any, selector: none, maxAmount: 0, maxFee: 1")))
                .startsWith("denied");
        assertThat(judge(of(creation, fee("1")), calls, creates)).isEqualTo("[new][]");
    }

    private static Proposal typed(String name, BigInteger chainId, Address contract, String type) {
        return of(new Effect.TypedData(name, "1", chainId, contract, null, type));
    }

    @Test
    void typedDataDelegationsMessagesAndDigests() {
        String orders =
                rule("t", "typedData, chainId: 1, contract: '" + BOB + "', domainName: Dex, primaryType: [Order]");
        String logins = rule("l", "typedData, chainId: none, contract: none, primaryType: any");
        assertThat(judge(typed("Dex", BigInteger.ONE, BOB, "Order"), orders, logins))
                .isEqualTo("[t][]");
        assertThat(judge(typed(null, null, null, "Login"), orders, logins)).isEqualTo("[l][]");
        assertThat(judge(typed("Dex", BigInteger.ONE, BOB, "Permit"), orders, logins))
                .contains("'Permit'", "this primaryType");
        assertThat(judge(typed(null, BigInteger.ONE, BOB, "Order"), orders)).contains("this domainName");
        assertThat(judge(typed("Dex", BigInteger.ONE, null, "Order"), orders)).contains("this contract");
        assertThat(judge(typed("Dex", null, BOB, "Order"), orders)).contains("another chain");
        assertThat(judge(typed("Dex", null, BOB, "Order"), logins)).contains("this contract");

        String delegates = rule("d", "delegation, chainId: 1, to: '" + BOB + "'");
        assertThat(judge(of(new Effect.Delegation(BigInteger.ONE, BOB)), delegates))
                .isEqualTo("[d][]");
        assertThat(judge(of(new Effect.Delegation(BigInteger.ONE, ALICE)), delegates))
                .startsWith("denied");
        assertThat(judge(of(new Effect.Delegation(BigInteger.TEN, BOB)), delegates))
                .startsWith("denied");

        String messages = rule("m", "message, chain: ethereum");
        assertThat(judge(of(new Effect.Message(Chain.ETHEREUM)), messages)).isEqualTo("[m][]");
        assertThat(judge(of(new Effect.Message(Chain.BITCOIN)), messages)).startsWith("denied");
        assertThat(judge(of(new Effect.Raw()), messages, SMALL)).contains("raw signing");
        assertThat(judge(of(pay("1", BOB), fee("0")), rule("r", "raw"))).startsWith("denied");
    }

    private static String approval(int person, KeyRef key, String subject, Instant expires) {
        return new Approval(expires, Ecdsa.sign(PEOPLE.get(person), Approval.digest(key, subject, expires))).toString();
    }

    private static String withApprovals(String amount, String... approvals) {
        return judge(
                changed(of(pay(amount, ALICE), fee("0")), "local", KeyRef.of("hot"), Proposal.ITSELF, approvals),
                SMALL,
                APPROVED);
    }

    @Test
    void approvalsCountOnceEachAndForTheirOwnRequest() {
        KeyRef hot = KeyRef.of("hot");
        Instant soon = NOW.plusSeconds(1);
        String first = approval(0, hot, "it", soon);
        String third = approval(2, hot, "it", soon);
        assertThat(withApprovals("5")).isEqualTo("[small][]");
        assertThat(withApprovals("6"))
                .startsWith("approval_required: the rule 'large' needs 2 approvals from a, b, c, and has none");
        assertThat(withApprovals("6", third, "junk", first)).isEqualTo("[large][a, c]");
        assertThat(withApprovals("81", third, first)).startsWith("denied");
        Map.of(
                        approval(0, hot, "it", soon.plusSeconds(1)), "repeats",
                        approval(1, hot, "it", NOW), "expired at 2030-01-01T00:00:00Z",
                        approval(1, hot, "it", NOW).replace(NOW.toString(), soon.toString()), "another request",
                        approval(1, hot, "other", soon), "another request",
                        approval(1, KeyRef.of("cold"), "it", soon), "another request",
                        approval(1, KeyRef.of("hot", "0"), "it", soon), "another request",
                        approval(3, hot, "it", soon), "someone else",
                        third.replace("01-01", "13-01"), "not of the form")
                .forEach((second, cause) -> assertThat(withApprovals("6", first, second))
                        .startsWith("approval_required")
                        .contains("has 1, from a", cause));
    }

    @Test
    void amongManyRulesTheIndexLosesNone() {
        List<String> rules = new ArrayList<>(List.of(SMALL));
        IntStream.range(0, 40)
                .forEach(i ->
                        rules.add(LARGE.replace("large", "r" + i).replace(ALICE.toString(), "0x%040x".formatted(i))));
        Rulebook book = Policy.parse(HEAD + "rules:\n" + String.join("", rules)).book;
        for (int i = 0; i <= 40; i++) {
            Address to = EthereumAddress.parse("0x%040x".formatted(i));
            assertThat(Judge.judge(book, of(pay("6", to), fee("0")), () -> NOW).rules())
                    .isEqualTo(i < 40 ? List.of("r" + i) : List.of());
            assertThat(Judge.judge(book, of(pay("5", to), fee("0")), () -> NOW).denial())
                    .isNull();
        }
    }
}
