package dev.signmill.policy;

import static dev.signmill.policy.Samples.ALICE;
import static dev.signmill.policy.Samples.BOB;
import static dev.signmill.policy.Samples.HEAD;
import static dev.signmill.policy.Samples.TOKEN;
import static dev.signmill.policy.Samples.rule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.policy.internal.access.PolicyCallers;
import dev.signmill.policy.internal.rules.AddressSet;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyFileTest {
    private static final String SMALL = rule("small", "transfer, asset: eth, to: any, maxAmount: 5, maxFee: 0.01");
    private static final String LISTED = HEAD + "rules:\n" + SMALL.replace("to: any", "to: {file: list.txt}");

    @TempDir
    Path folder;

    private static Arguments inRule(String old, String changed, String place, String cause) {
        String line = SMALL.replace(old, changed);
        return Arguments.of("rules:\n" + line, 8, line.indexOf(place) + 1, cause);
    }

    private static Arguments inSection(String line, String place, String cause) {
        return Arguments.of(line + "\nrules: []\n", 7, line.lastIndexOf(place) + 1, cause);
    }

    static Stream<Arguments> mistakes() {
        String approvers = "approvers: {a: {address: '" + ALICE + "'}, b: {address: '" + BOB + "'}}\nrules:\n";
        return Stream.of(
                inRule("maxAmount", "max_amount", "max_amount", "it is spelt maxAmount"),
                inRule("maxFee: 0.01", "maxFee: 0.01, maxFee: any", "maxFee: any", "is given twice"),
                inRule("to: any, ", "", "{", "lacks to"),
                inRule("maxAmount: 5, ", "", "{", "lacks maxAmount"),
                inRule(", maxFee: 0.01", "", "{", "lacks maxFee"),
                inRule("callers: [local], ", "", "{", "lacks callers"),
                inRule("keys: [hot], ", "", "{", "lacks keys"),
                inRule("[local]", "[locl]", "locl", "'locl' is not defined; add it under callers"),
                inRule("asset: eth", "asset: sol", "sol", "add it under assets"),
                inRule("transfer", "spend", "spend", "allow takes transfer"),
                inRule("transfer", "raw", "asset", "unknown key 'asset' in the raw rule 'small'"),
                inRule("to: any", "to: [any]", "any", "without brackets"),
                inRule("to: any", "to: []", "[]", "empty list"),
                inRule("to: any", "to: ['" + ALICE.toString().replace("5aA", "5aa") + "']", "'0x", "EIP-55"),
                inRule(
                        "asset: eth, to: any",
                        "asset: btc, to: tb1qvyrcga34cuytqhgcrfnckujrqxgu76e4u59hlu",
                        "tb1",
                        "test network"),
                inRule("to: any", "to: {file: nowhere.txt}", "nowhere", "cannot read"),
                inRule("to: any", "to: !not any", "!not", "no tags"),
                inRule("maxFee: 0.01", "!!merge <<: {maxFee: any}", "!!merge", "no tags"),
                inRule("[hot]", "!!seq [hot]", "!!seq", "no tags"),
                inRule("[hot]", "[hot, any]", "any]", "without brackets"),
                inRule("[hot]", "'hot, warm'", "'hot", "put brackets"),
                inRule("}", "} # one\u2028line", "\u2028", "U+2028"),
                inRule("}", "} # \u202E", "\u202E", "U+202E"),
                Arguments.of("rules: []\n...\nlimits: {}\n", 9, 1, "move the first to the end"),
                Arguments.of(
                        "  play: {chain: bitcoin, network: test}\nrules:\n"
                                + SMALL.replace("eth", "btc")
                                + SMALL.replace("eth", "play")
                                        .replace("small", "b")
                                        .replace("[hot]", "'h*'"),
                        10,
                        5,
                        "both real and test bitcoin"),
                inRule("maxAmount: 5", "maxAmount: 1e3", "1e3", "is not an amount"),
                inRule("maxAmount: 5", "maxAmount: -5", "-5", "is not an amount"),
                inRule("maxAmount: 5", "maxAmount: 1,000", "000", "no commas"),
                inRule("maxAmount: 5", "maxAmount: [5]", "[5]", "one value"),
                inRule(
                        "eth, to: any, maxAmount: 5",
                        "usdt, to: any, maxAmount: 0.0000001",
                        "0.0000001",
                        "too many decimal places"),
                inRule("[hot]", "[hot], paths: [m/44h/x]", "m/44h", "step 2"),
                inRule("[hot]", "[*-hot]", "*-hot", "put quotes"),
                inRule("name: small", "name: \"a\\nb\"", "\"a", "cannot be a name"),
                inRule(
                        "transfer, asset: eth, to: any",
                        "call, asset: eth, contract: any, selector: any",
                        "any, maxA",
                        "there is no any"),
                inRule(
                        "transfer, asset: eth, to: any",
                        "call, asset: usdt, contract: any, selector: none",
                        "usdt",
                        "the coin"),
                inSection("limits: {{ template }}", "{ template", "a key takes one value"),
                inSection("[a]: b", "[a]", "a key takes one value"),
                inSection("limits: {\"C:\\UFFFFFFFF\": {}}", "FFFFFFFF", "this escape is no character"),
                Arguments.of("limits: &a {}\nrules:\n" + "- *a\n".repeat(10_001), 10_009, 3, "at most 10000 aliases"),
                inSection("limit: {}", "limit", "unknown key 'limit'"),
                inSection("version: 1", "version", "first on line 1"),
                inSection("limits: {day: {asset: eth, amount: 1, per: 24}}", "24", "such as 90s"),
                inSection("limits: {day: {asset: eth, amount: 1, per: 367d}}", "367d", "1s to 366d"),
                inSection("limits: {day: {asset: eth, amount: any, per: 1d}}", "any", "is not an amount"),
                inSection("limits: {day: {requests: 5, amount: 1, per: 1d}}", "amount", "counts requests"),
                inSection(
                        "approvers: {a: {address: '" + BOB + "'}, b: {address: '" + BOB + "'}}", "'0x", "count twice"),
                inSection("wallets: {w: {keys: hot, descriptor: 'wsh(oops)'}}", "'wsh", "descriptor: "),
                Arguments.of("  tok: {chain: tron, chainId: 1}\n", 7, 22, "only Ethereum"),
                Arguments.of("  tok: {chain: ethereum, chainId: 1, decimals: 6}\n", 7, 48, "add its contract"),
                Arguments.of(
                        "  tok: {chain: ethereum, chainId: 1, decimals: 2, contract: '" + TOKEN + "'}\n",
                        7,
                        48,
                        "same token"),
                Arguments.of("rules:\n" + SMALL + SMALL, 9, 5, "the rule on line 8 is named"),
                Arguments.of("rules:\n\t- name: x\n", 8, 1, "indent with spaces"),
                Arguments.of("rules: []\n---\nrules: []\n", 8, 1, "not valid YAML"),
                Arguments.of("rules: [\007]\n", 7, 9, "U+0007"),
                Arguments.of("", 1, 1, "lacks rules"),
                Arguments.of(approvers + rule("r", "raw, approvals: {need: 3, of: [a, b]}"), 9, 76, "from 1 to 2"),
                Arguments.of(approvers + rule("r", "raw, approvals: {need: 0, of: [a, b]}"), 9, 76, "from 1 to 2"),
                Arguments.of(approvers + rule("r", "raw, approvals: {need: 2, of: [a, a]}"), 9, 87, "named twice"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsRefusedWithItsPlace(String rest, int line, int column, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policy.parse(HEAD + rest))
                .withMessageStartingWith("the policy, line " + line + ", column " + column + ": ")
                .withMessageContaining(cause);
    }

    @Test
    void whatIsNoPolicyAtAll() {
        Map.of(
                        "",
                        "it is empty",
                        "version: 2\nrules: []",
                        "version 1 only",
                        "# Made by a tool.\n%YAML 2.0\n---\nversion: 1",
                        "remove the line with %YAML",
                        "just words",
                        "pairs",
                        "[".repeat(100_000),
                        "line 1")
                .forEach((text, cause) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Policy.parse(text))
                        .withMessageContaining(cause));
    }

    @Test
    void callersAreKnownByHashesAndATokenIsNeverShown() {
        String abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        String text =
                "version: 1\nrules: []\ncallers:\n  a: {tokenSha256: [%s]}\n  b: {certificateSha256: %s}\n  local:\n";
        Policy policy = Policy.parse(text.formatted(abc, abc.toUpperCase(Locale.ROOT)));
        assertThat(PolicyCallers.ofToken(policy, "abc")).contains("a");
        assertThat(PolicyCallers.ofToken(policy, abc)).isEmpty();
        assertThat(PolicyCallers.ofCertificate(policy, "abc".getBytes(StandardCharsets.UTF_8)))
                .contains("b");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policy.parse(text.formatted("hunter2", abc)))
                .withMessageNotContaining("hunter2");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> Policy.parse(text.replace("certificate", "token").formatted(abc, abc)))
                .withMessageContaining("'a' has this hash already");
    }

    @Test
    void keysByPatternAndInEitherUnicodeForm() {
        Policy policy = Policy.parse(HEAD + "rules:\n" + SMALL.replace("[hot]", "['dep-*-eu', 'a*a', caf\u00e9]"));
        assertThat(List.of("dep--eu", "dep-7-eu", "aa", "cafe\u0301"))
                .allMatch(key -> PolicyCallers.sees(policy, "local", key));
        assertThat(List.of("dep-eu", "xdep-7-eu", "dep-7-eux", "a", "cafe"))
                .noneMatch(key -> PolicyCallers.sees(policy, "local", key));
        assertThat(PolicyCallers.sees(policy, "other", "aa")).isFalse();
    }

    private Policy read(String policy, String list, Charset charset) throws IOException {
        Files.writeString(folder.resolve("list.txt"), list, charset);
        return Policy.read(Files.writeString(folder.resolve("policy.yaml"), policy, charset));
    }

    private static AddressSet listOf(Policy policy) {
        return policy.book.rules().all().get(0).allows().targets();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void filesAsEditorsSaveThem(String charset) throws IOException {
        String list = "# caf\u00e9\n\n  \"" + ALICE + "\",, \n" + BOB.toString().toLowerCase(Locale.ROOT) + "\t# Bob\n"
                + ALICE;
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                AddressSet set = listOf(read(
                        mark + LISTED.replace("\n", end), mark + list.replace("\n", end), Charset.forName(charset)));
                assertThat(List.of(set.size(), set.has(ALICE), set.has(BOB), set.has(TOKEN)))
                        .containsExactly(2, true, true, false);
            }
        }
    }

    @Test
    void aBadLineOfAListIsNamedAndNoneIsDropped() {
        for (String bad : List.of("address", ALICE + "," + BOB, ALICE.toString().substring(0, 41))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> read(LISTED, BOB + "\n\n " + bad, StandardCharsets.UTF_8))
                    .withMessageContaining("list.txt, line 3, column 2: ");
        }
    }

    @Test
    void aLongListHoldsItsAddressesAndNoOthers() throws IOException {
        IntFunction<String> address = number -> "0x%040x".formatted(number);
        AddressSet set = listOf(read(
                LISTED,
                IntStream.range(0, 5000).mapToObj(i -> address.apply(2 * i)).collect(Collectors.joining("\n")),
                StandardCharsets.UTF_8));
        assertThat(IntStream.range(0, 10_000))
                .allMatch(i -> set.has(EthereumAddress.parse(address.apply(i))) == (i % 2 == 0));
    }

    @Test
    void theHashIsTheFilesOwnAndCoversItsLists() throws Exception {
        String text = HEAD + "rules: []\n";
        assertThat(Policy.parse(text).hash())
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8))));
        assertThat(read(LISTED, ALICE.toString(), StandardCharsets.UTF_8).hash())
                .isNotEqualTo(
                        read(LISTED, BOB.toString(), StandardCharsets.UTF_8).hash());
    }

    @Test
    void holes() {
        String limited = HEAD + "limits: {day: {asset: eth, amount: 9, per: 24h, keys: ['h*']}}\nrules:\n" + SMALL;
        assertThat(Policy.parse(limited + rule("proofs", "message")).warnings()).isEmpty();
        for (String wide : List.of(
                "raw",
                "call, asset: eth, contract: any, selector: none, maxAmount: 0, maxFee: 1",
                "typedData, chainId: 1, contract: any, primaryType: any",
                "delegation, chainId: 1, to: any")) {
            assertThat(Policy.parse(limited + rule("wide", wide)).warnings().get(0))
                    .startsWith("line 10: the rule 'wide' allows " + wide.replaceAll(",.*", "")
                            + " on a key under the limit 'day'");
            assertThat(Policy.parse(limited + rule("wide", wide).replace("[hot]", "['cold-*']"))
                            .warnings())
                    .isEmpty();
        }
        assertThat(Policy.parse(limited.replace("h*", "hto").replace("0.01", "any"))
                        .warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("pays eth to anyone"),
                        second -> assertThat(second).contains("allows any fee"),
                        third -> assertThat(third).contains("'hto', which no rule has"));
    }
}
