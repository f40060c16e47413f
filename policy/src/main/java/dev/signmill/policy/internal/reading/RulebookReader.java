package dev.signmill.policy.internal.reading;

import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.KeySet;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.RuleIndex;
import dev.signmill.policy.internal.rules.Rulebook;
import dev.signmill.policy.internal.rules.Wallet;
import dev.signmill.policy.internal.yaml.Document;
import dev.signmill.policy.internal.yaml.Fields;
import dev.signmill.policy.internal.yaml.Value;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a whole policy. Any mistake throws {@code IllegalArgumentException}, with its file, line and column. */
public final class RulebookReader {
    private static final List<String> SECTIONS =
            List.of("version", "callers", "assets", "approvers", "wallets", "limits", "rules");
    private static final int MAX_RULES = 100_000;
    private static final int MAX_LIMITS = 10_000;

    private RulebookReader() {}

    /** Address lists are found from the file's folder. The sources learn of each file, also if it then fails. */
    public static Rulebook read(Path file, Sources sources) {
        return read(sources.read(file, Sources.MAX_POLICY_MIB), file.toString(), file.resolveSibling(""), sources);
    }

    /** Address lists are found from the working folder. */
    public static Rulebook parse(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8), "the policy", Path.of(""), new Sources());
    }

    /** Of a policy whose address lists may be long gone. */
    public static List<NamedAsset> assetsOf(byte[] bytes) {
        return new Definitions(sections(bytes, "the policy")).assets();
    }

    private static Fields sections(byte[] bytes, String source) {
        return new Fields(Document.parse(Sources.decode(bytes), source), "the policy", SECTIONS);
    }

    private static Rulebook read(byte[] bytes, String source, Path folder, Sources sources) {
        Fields policy = sections(bytes, source);
        Value version = policy.required("version", "'version: 1' as its first line");
        if (!version.is("1")) {
            throw version.wrong("this Signmill reads version 1 only; write 'version: 1', or upgrade");
        }
        Definitions defined = new Definitions(policy);
        List<Wallet> wallets = new ArrayList<>();
        Definitions.each(policy, "wallets", (name, value) -> wallets.add(wallet(name, value)));
        List<Limit> limits = new ArrayList<>();
        Definitions.each(policy, "limits", (name, value) -> {
            requireRoom(value, limits.size(), MAX_LIMITS, "limits");
            limits.add(limit(name, value, defined));
        });
        RuleIndex rules = rules(policy, new RuleReader(defined, new AddressLists(folder, sources)));
        return new Rulebook(
                sources.hashWith(bytes),
                bytes,
                defined.callers(),
                defined.assets(),
                List.copyOf(wallets),
                List.copyOf(limits),
                rules);
    }

    private static RuleIndex rules(Fields policy, RuleReader reader) {
        Map<String, Rule> rules = new HashMap<>();
        BitcoinNetworks networks = new BitcoinNetworks();
        for (Value value :
                policy.required("rules", "a list; 'rules: []' signs nothing").list()) {
            requireRoom(value, rules.size(), MAX_RULES, "rules");
            Rule rule = reader.read(value);
            networks.requireKeysApart(rule, value);
            Rule earlier = rules.put(rule.name(), rule);
            if (earlier != null) {
                throw value.wrong("the rule on line " + earlier.line() + " is named " + KeyNames.quoted(rule.name())
                        + " too; rename one");
            }
        }
        return new RuleIndex(List.copyOf(rules.values()));
    }

    private static void requireRoom(Value next, int count, int most, String what) {
        if (count == most) {
            throw next.wrong("a policy has at most " + most + " " + what + "; join some by patterns and lists");
        }
    }

    private static Limit limit(String name, Value value, Definitions defined) {
        Fields fields = new Fields(
                value, "the limit " + KeyNames.quoted(name), List.of("asset", "amount", "requests", "per", "keys"));
        Duration per = fields.required("per", "its window, such as 24h").parse(Scalars::span);
        KeySet keys = fields.optional("keys").map(Definitions::keys).orElse(KeySet.ALL);
        Optional<Value> requests = fields.optional("requests");
        if (requests.isPresent()) {
            fields.forbid("asset", "it counts requests");
            fields.forbid("amount", "it counts requests");
            return new Limit(name, null, requests.get().parse(text -> Scalars.amount(text, 0)), per, keys);
        }
        NamedAsset asset = defined.asset(fields.required("asset", "one of the assets; or a number of requests"));
        BigInteger amount = fields.required("amount", "the most in whole units")
                .parse(text -> Scalars.amount(text, asset.decimals()));
        return new Limit(name, asset, amount, per, keys);
    }

    private static Wallet wallet(String name, Value value) {
        Fields fields =
                new Fields(value, "the wallet " + KeyNames.quoted(name), List.of("keys", "descriptor", "tronAccount"));
        KeySet keys = Definitions.keys(fields.required("keys", "those of ours that sign for it"));
        Optional<Value> account = fields.optional("tronAccount");
        if (account.isPresent()) {
            fields.forbid("descriptor", "it is on TRON");
            return new Wallet(keys, account.get().text(), null, account.get().parse(TronAddress::parse));
        }
        Value descriptor = fields.required("descriptor", "its output descriptor; or a tronAccount");
        return new Wallet(keys, descriptor.text(), descriptor.parse(Descriptor::parse), null);
    }
}
