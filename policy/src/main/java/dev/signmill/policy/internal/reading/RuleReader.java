package dev.signmill.policy.internal.reading;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.PathPattern;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.yaml.Fields;
import dev.signmill.policy.internal.yaml.Value;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one rule. Whatever widens a rule has no default: {@code any} must be written. */
final class RuleReader {
    private static final List<String> COMMON = List.of("name", "allow", "callers", "keys", "paths", "approvals");

    private static final Map<String, List<String>> OWN_KEYS = Map.of(
            "transfer", List.of("asset", "to", "maxAmount", "maxFee"),
            "call", List.of("asset", "contract", "selector", "maxAmount", "maxFee"),
            "typedData", List.of("chainId", "contract", "domainName", "primaryType"),
            "delegation", List.of("chainId", "to"),
            "message", List.of("chain"),
            "raw", List.of());

    private static final List<String> ALL_KEYS =
            keysWith(new TreeMap<>(OWN_KEYS).values().stream().flatMap(List::stream));
    private static final String KINDS = "transfer, call, typedData, delegation, message or raw";
    private static final String ADDRESSES = "a list of addresses, {file: PATH}, or any";

    /** Lends its form of address. */
    private static final NamedAsset ETHEREUM = NamedAsset.unnamed(new Asset(Chain.ETHEREUM, BigInteger.ONE, null));

    private final Definitions defined;
    private final AddressLists lists;

    RuleReader(Definitions defined, AddressLists lists) {
        this.defined = defined;
        this.lists = lists;
    }

    Rule read(Value value) {
        Fields any = new Fields(value, "a rule", ALL_KEYS);
        String name = any.required("name", "one that no other rule has").parse(Scalars::name);
        Value allow = any.required("allow", KINDS);
        List<String> own = OWN_KEYS.get(allow.text());
        if (own == null) {
            throw allow.wrong("allow takes " + KINDS);
        }
        Fields fields =
                new Fields(value, "the " + allow.text() + " rule " + KeyNames.quoted(name), keysWith(own.stream()));
        return new Rule(
                name,
                value.line(),
                anyOr(fields.required("callers", "a list of callers, or any"), defined::caller),
                Definitions.keys(fields.required("keys", "a list of key names, in which * stands for any text")),
                fields.optional("paths")
                        .filter(paths -> !paths.is("any"))
                        .map(RuleReader::paths)
                        .orElse(null),
                allowance(allow.text(), fields),
                fields.optional("approvals").map(defined::quorum).orElse(null));
    }

    private static List<String> keysWith(Stream<String> own) {
        return Stream.concat(COMMON.stream(), own).distinct().toList();
    }

    private static List<PathPattern> paths(Value value) {
        return value.oneOrMore().stream()
                .map(path -> path.parse(PathPattern::parse))
                .toList();
    }

    private Allowance allowance(String kind, Fields fields) {
        return switch (kind) {
            case "transfer" -> {
                Allowance.Bounds bounds = bounds(fields);
                yield new Allowance.Transfers(bounds, lists.read(fields.required("to", ADDRESSES), bounds.asset()));
            }
            case "call" -> calls(fields);
            case "typedData" -> typedMessages(fields);
            case "delegation" ->
                new Allowance.Delegations(
                        fields.required("chainId", "1 for the main network").parse(Scalars::chainId),
                        lists.read(fields.required("to", ADDRESSES), ETHEREUM));
            case "message" ->
                new Allowance.Messages(fields.optional("chain")
                        .map(chain -> chain.parse(text -> Scalars.choice(text, List.of(Chain.ETHEREUM, Chain.BITCOIN))))
                        .orElse(null));
            default -> new Allowance.Digests();
        };
    }

    private Allowance.Bounds bounds(Fields fields) {
        NamedAsset asset = defined.asset(fields.required("asset", "one of the assets"));
        return new Allowance.Bounds(
                asset,
                amount(fields.required("maxAmount", "the most for one request, or any"), asset.decimals()),
                amount(
                        fields.required("maxFee", "the most in the chain's coin, or any"),
                        NamedAsset.coinDecimals(asset.asset().chain())));
    }

    private static @Nullable BigInteger amount(Value value, int decimals) {
        return value.is("any") ? null : value.parse(text -> Scalars.amount(text, decimals));
    }

    private Allowance calls(Fields fields) {
        Allowance.Bounds bounds = bounds(fields);
        Asset asset = bounds.asset().asset();
        if (asset.contract() != null || asset.chain() == Chain.BITCOIN) {
            throw fields.required("asset", "")
                    .wrong("a call's asset is the coin of its chain, Ethereum or TRON; name a token as the contract");
        }
        Value contract = fields.required("contract", ADDRESSES + "; or create");
        if (contract.is("create")) {
            fields.forbid("selector", "a creation has none");
            return new Allowance.Calls(bounds, true, null, Set.of());
        }
        Set<String> selectors =
                fields
                        .required("selector", "the first four bytes of each function, such as 0x095ea7b3")
                        .oneOrMore()
                        .stream()
                        .map(selector -> selector.parse(Scalars::selector))
                        .collect(Collectors.toUnmodifiableSet());
        return new Allowance.Calls(bounds, false, lists.read(contract, bounds.asset()), selectors);
    }

    private Allowance typedMessages(Fields fields) {
        Value chainId = fields.required("chainId", "the domain's, or none for a domain without one");
        Value contract = fields.required("contract", ADDRESSES + "; or none for a domain without one");
        return new Allowance.TypedMessages(
                chainId.is("none") ? Optional.empty() : Optional.of(chainId.parse(Scalars::chainId)),
                contract.is("none"),
                contract.is("none") ? null : lists.read(contract, ETHEREUM),
                fields.optional("domainName")
                        .map(names -> anyOr(names, RuleReader::name))
                        .orElse(null),
                anyOr(fields.required("primaryType", "a list of types, or any"), RuleReader::name));
    }

    private static String name(Value value) {
        return value.parse(Scalars::name);
    }

    private static @Nullable Set<String> anyOr(Value value, Function<Value, String> item) {
        return value.is("any") ? null : value.oneOrMore().stream().map(item).collect(Collectors.toUnmodifiableSet());
    }
}
