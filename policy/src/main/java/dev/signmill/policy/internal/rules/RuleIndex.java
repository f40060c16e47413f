package dev.signmill.policy.internal.rules;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rules by caller, key, asset and recipient, so that a request meets few of a thousand. It only narrows the search. */
public final class RuleIndex {
    /** A longer list of addresses is asked, and not copied in. */
    private static final int MAX_INDEXED = 256;

    private final List<Rule> all;
    private final Facet<String> byCaller;
    private final Facet<String> byKey;
    private final Facet<Asset> byAsset;
    private final Facet<ByteBuffer> byTarget;

    /** The rules that name a value, and those that may take any. */
    public record Candidates(List<Rule> naming, List<Rule> open) {
        public int size() {
            return naming.size() + open.size();
        }

        public Rule get(int index) {
            return index < naming.size() ? naming.get(index) : open.get(index - naming.size());
        }

        Candidates or(Candidates other) {
            return other.size() < size() ? other : this;
        }
    }

    private static final class Facet<T> {
        private final Map<T, List<Rule>> naming = new HashMap<>();
        private final List<Rule> open = new ArrayList<>();

        Facet(List<Rule> rules, Function<Rule, @Nullable Collection<T>> values) {
            for (Rule rule : rules) {
                Collection<T> named = values.apply(rule);
                if (named == null) {
                    open.add(rule);
                } else {
                    named.forEach(value -> naming.computeIfAbsent(value, first -> new ArrayList<>(1))
                            .add(rule));
                }
            }
        }

        Candidates of(T value) {
            return new Candidates(naming.getOrDefault(value, List.of()), open);
        }
    }

    public RuleIndex(List<Rule> rules) {
        all = rules.stream().sorted(Comparator.comparing(Rule::name)).toList();
        byCaller = new Facet<>(all, Rule::callers);
        byKey = new Facet<>(all, rule -> rule.keys().names());
        byAsset = new Facet<>(all, rule -> {
            Allowance.Bounds bounds = rule.allows().bounds();
            return bounds == null ? List.of() : List.of(bounds.asset().asset());
        });
        byTarget = new Facet<>(all, rule -> {
            AddressSet targets = rule.allows().targets();
            return targets == null || targets.size() > MAX_INDEXED ? null : targets.members();
        });
    }

    /** By name, so that the file's order never matters. */
    public List<Rule> all() {
        return all;
    }

    /** Every rule for this caller and key, and maybe others. */
    public Candidates candidates(String caller, String key) {
        return byCaller.of(caller).or(byKey.of(key));
    }

    /** Of those, every rule that could allow the effect, and maybe others. */
    public Candidates candidates(String caller, String key, Effect effect) {
        Candidates fewest = candidates(caller, key);
        if (fewest.size() > 4 && effect instanceof Effect.Transfer transfer) {
            return fewest.or(byAsset.of(transfer.asset()))
                    .or(byTarget.of(ByteBuffer.wrap(transfer.to().toBytes())));
        }
        return fewest;
    }

    /** Whether any rule gives the caller this key. */
    public boolean gives(String caller, String key) {
        Candidates rules = candidates(caller, key);
        for (int i = 0; i < rules.size(); i++) {
            if (rules.get(i).isFor(caller, key)) {
                return true;
            }
        }
        return false;
    }
}
