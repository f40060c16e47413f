package dev.signmill.policy.internal.reading;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.approvals.Approval;
import dev.signmill.policy.internal.rules.Callers;
import dev.signmill.policy.internal.rules.KeySet;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.Quorum;
import dev.signmill.policy.internal.yaml.Fields;
import dev.signmill.policy.internal.yaml.Value;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** The callers, assets and approvers, which the rest of a policy refers to by name. */
final class Definitions {
    private final Set<String> callers = new LinkedHashSet<>();
    private final Map<String, String> tokens = new HashMap<>();
    private final Map<String, String> certificates = new HashMap<>();
    private final Map<String, NamedAsset> assets = new LinkedHashMap<>();
    private final Map<String, EthereumAddress> approvers = new LinkedHashMap<>();

    Definitions(Fields policy) {
        each(policy, "callers", this::addCaller);
        each(policy, "assets", this::addAsset);
        each(policy, "approvers", this::addApprover);
    }

    /** Each name of a section, with its value. */
    static void each(Fields policy, String section, BiConsumer<String, Value> action) {
        policy.optional(section)
                .ifPresent(all -> all.map()
                        .values()
                        .forEach(one -> action.accept(one.key().parse(Scalars::name), one.value())));
    }

    private void addCaller(String name, Value value) {
        Fields fields =
                new Fields(value, "the caller " + KeyNames.quoted(name), List.of("tokenSha256", "certificateSha256"));
        callers.add(name);
        fields.optional("tokenSha256").ifPresent(hashes -> addHashes(hashes, name, tokens));
        fields.optional("certificateSha256").ifPresent(hashes -> addHashes(hashes, name, certificates));
    }

    /** Several, so that one can replace another with no gap. */
    private static void addHashes(Value hashes, String caller, Map<String, String> known) {
        for (Value hash : hashes.oneOrMore()) {
            String other = known.put(hash.parse(Scalars::sha256), caller);
            if (other != null) {
                throw hash.wrong("the caller " + KeyNames.quoted(other) + " has this hash already; give each its own");
            }
        }
    }

    private void addAsset(String name, Value value) {
        Fields fields = new Fields(
                value,
                "the asset " + KeyNames.quoted(name),
                List.of("chain", "chainId", "network", "contract", "decimals"));
        Chain chain = fields.required("chain", "ethereum, bitcoin or tron")
                .parse(text -> Scalars.choice(text, List.of(Chain.values())));
        if (chain != Chain.ETHEREUM) {
            fields.forbid("chainId", "only Ethereum's networks have one");
        }
        fields.forbid(
                chain == Chain.BITCOIN ? "contract" : "network",
                chain == Chain.BITCOIN ? "Bitcoin has no tokens" : "it is for Bitcoin");
        BigInteger chainId = chain == Chain.ETHEREUM
                ? fields.required("chainId", "1 for the main network").parse(Scalars::chainId)
                : null;
        BitcoinAddress.Network network = fields.optional("network")
                .map(given -> given.parse(text -> Scalars.choice(text, List.of(BitcoinAddress.Network.values()))))
                .orElse(BitcoinAddress.Network.MAIN);
        NamedAsset coin =
                new NamedAsset(name, new Asset(chain, chainId, null), NamedAsset.coinDecimals(chain), network);
        assets.put(
                name,
                fields.optional("contract")
                        .map(contract -> token(coin, contract, fields))
                        .orElseGet(() -> checked(coin, fields)));
    }

    private static NamedAsset checked(NamedAsset coin, Fields fields) {
        Optional<Value> decimals = fields.optional("decimals");
        if (decimals.isPresent() && !decimals.get().is(Integer.toString(coin.decimals()))) {
            throw decimals.get()
                    .wrong("this chain's coin has " + coin.decimals() + " decimals; for a token, add its contract");
        }
        return coin;
    }

    private NamedAsset token(NamedAsset coin, Value contract, Fields fields) {
        Asset token = new Asset(coin.asset().chain(), coin.asset().chainId(), contract.parse(coin::parseAddress));
        Value given = fields.required("decimals", "the token's own, such as 6 for USDT on Ethereum");
        int decimals = given.parse(text -> Scalars.count(text, 0, 77));
        for (NamedAsset other : assets.values()) {
            if (other.asset().equals(token) && other.decimals() != decimals) {
                throw given.wrong(KeyNames.quoted(other.name()) + " is the same token with " + other.decimals()
                        + " decimals; make them agree");
            }
        }
        return new NamedAsset(coin.name(), token, decimals, coin.network());
    }

    private void addApprover(String name, Value value) {
        Value given = new Fields(value, "the approver " + KeyNames.quoted(name), List.of("address"))
                .required("address", "an Ethereum address");
        EthereumAddress address = given.parse(EthereumAddress::parse);
        if (approvers.containsValue(address)) {
            throw given.wrong(
                    "another approver has this address, so one signature would count twice; give each its own");
        }
        approvers.put(name, address);
    }

    Callers callers() {
        return new Callers(Set.copyOf(callers), Map.copyOf(tokens), Map.copyOf(certificates));
    }

    List<NamedAsset> assets() {
        return List.copyOf(assets.values());
    }

    String caller(Value name) {
        return defined(name, callers, "callers");
    }

    NamedAsset asset(Value name) {
        return Objects.requireNonNull(assets.get(defined(name, assets.keySet(), "assets")));
    }

    Quorum quorum(Value value) {
        Fields fields = new Fields(value, "approvals", List.of("need", "of"));
        Map<EthereumAddress, String> chosen = new LinkedHashMap<>();
        for (Value item : fields.required("of", "a list of approvers").oneOrMore()) {
            String name = defined(item, approvers.keySet(), "approvers");
            if (chosen.put(Objects.requireNonNull(approvers.get(name)), name) != null) {
                throw item.wrong(KeyNames.quoted(name) + " is named twice, and one approver counts once; remove one");
            }
        }
        int most = Math.min(chosen.size(), Approval.MAX_PER_REQUEST);
        return new Quorum(
                fields.required("need", "how many must approve").parse(text -> Scalars.count(text, 1, most)), chosen);
    }

    private static String defined(Value value, Set<String> names, String section) {
        String name = value.parse(Scalars::name);
        if (!names.contains(name)) {
            throw value.wrong(
                    KeyNames.quoted(name) + " is not defined; add it under " + section + ", or mend its spelling");
        }
        return name;
    }

    static KeySet keys(Value value) {
        if (value.isText() && value.text().contains(",")) {
            throw value.wrong("this would be one name; put brackets around a list, as in [hot, warm]");
        }
        return value.is("any")
                ? KeySet.ALL
                : new KeySet(value.oneOrMore().stream().map(Definitions::key).toList());
    }

    private static String key(Value item) {
        if (item.is("any") && !item.isQuoted()) {
            throw item.wrong("any stands alone; write it without brackets");
        }
        return item.parse(Scalars::name);
    }
}
