package dev.signmill.policy.internal.reading;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.KeyIndex;
import dev.signmill.policy.internal.rules.KeySet;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.Rulebook;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a valid policy leaves open that its author may not mean to. */
public final class Holes {
    private static final Map<String, String> PAST_LIMITS = Map.of(
            "raw", "a digest can be any transaction",
            "call", "a call can move tokens or approve a spender, and only its value and fee are counted",
            "typedData", "a permit or an order moves funds with no transaction from the key",
            "delegation", "the delegate's code can empty the account");

    private final KeyIndex<Rule> rules = new KeyIndex<>();
    private final KeyIndex<Rule> rulesWithBounds = new KeyIndex<>();
    private final KeyIndex<Limit> limitsOnAmounts = new KeyIndex<>();

    /** Null stands for the number of requests. */
    private final Map<@Nullable Asset, KeyIndex<Limit>> limitsByAsset = new HashMap<>();

    private final List<String> found = new ArrayList<>();

    private Holes(Rulebook book) {
        for (Rule rule : book.rules().all()) {
            rules.add(rule.keys(), rule);
            if (rule.allows().bounds() != null) {
                rulesWithBounds.add(rule.keys(), rule);
            }
        }
        for (Limit limit : book.limits()) {
            Asset asset = limit.asset() == null ? null : limit.asset().asset();
            limitsByAsset.computeIfAbsent(asset, first -> new KeyIndex<>()).add(limit.keys(), limit);
            if (asset != null) {
                limitsOnAmounts.add(limit.keys(), limit);
            }
        }
    }

    /** In the order of the rules' lines, and then the rest. */
    public static List<String> of(Rulebook book) {
        Holes holes = new Holes(book);
        book.rules().all().stream().sorted(Comparator.comparingInt(Rule::line)).forEach(holes::check);
        book.limits().forEach(holes::check);
        if (book.rules().all().isEmpty()) {
            holes.found.add("there is no rule, so nothing will be signed");
        }
        return List.copyOf(holes.found);
    }

    private void check(Rule rule) {
        String why = PAST_LIMITS.get(rule.allows().kind());
        if (why != null) {
            limitsOnAmounts
                    .meeting(rule.keys())
                    .ifPresent(limit -> add(
                            rule,
                            "allows " + rule.allows().kind() + " on a key under the limit "
                                    + KeyNames.quoted(limit.name()) + ", and can go round it: " + why));
        }
        if (rule.allows() instanceof Allowance.Digests && rule.approvals() == null) {
            rulesWithBounds
                    .meeting(rule.keys())
                    .ifPresent(other -> add(
                            rule,
                            "allows raw on a key of the rule " + KeyNames.quoted(other.name())
                                    + ", whose bounds a digest escapes; give digests a key of their own"));
        }
        Allowance.Bounds bounds = rule.allows().bounds();
        if (bounds != null) {
            checkBounds(rule, bounds);
        }
    }

    private void checkBounds(Rule rule, Allowance.Bounds bounds) {
        NamedAsset asset = bounds.asset();
        boolean toAnyone =
                rule.allows() instanceof Allowance.Transfers && rule.allows().targets() == null;
        if (toAnyone && rule.approvals() == null && !isLimited(rule, asset.asset())) {
            add(
                    rule,
                    "pays " + asset.name()
                            + " to anyone, and no limit covers all its keys: many requests can empty them");
        }
        if (bounds.maxFee() == null && !isLimited(rule, asset.coin())) {
            add(rule, "allows any fee, and no limit on the chain's coin covers all its keys: one request can burn it");
        }
        if (asset.asset().chain() == Chain.TRON && rule.approvals() == null && !isLimited(rule, null)) {
            add(
                    rule,
                    "is for TRON, which charges for bandwidth, memos and new accounts beyond any fee that is signed;"
                            + " a limit on requests bounds that");
        }
    }

    /** A null asset stands for the number of requests. */
    private boolean isLimited(Rule rule, @Nullable Asset asset) {
        KeyIndex<Limit> limits = limitsByAsset.get(asset);
        // A star in the rule's pattern can only be matched by a star in the limit's.
        return limits != null
                && rule.keys().written().stream()
                        .noneMatch(key -> limits.having(key).isEmpty());
    }

    private void check(Limit limit) {
        for (String key : limit.keys().written()) {
            if (rules.meeting(new KeySet(List.of(key))).isEmpty()) {
                found.add("the limit " + KeyNames.quoted(limit.name()) + " names the key " + KeyNames.quoted(key)
                        + ", which no rule has; is it misspelt?");
            }
        }
    }

    private void add(Rule rule, String hole) {
        found.add("line " + rule.line() + ": the rule " + KeyNames.quoted(rule.name()) + " " + hole);
    }
}
