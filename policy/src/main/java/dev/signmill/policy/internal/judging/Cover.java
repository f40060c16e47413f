package dev.signmill.policy.internal.judging;

import dev.signmill.chains.Effect;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.Fit;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.RuleIndex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds a rule for each effect of a request, among those that may be used.
 *
 * <p>A rule takes all the effects still open that it fits, if their sum is within its {@code maxAmount}, and else none. All
 * rules do so at once, round after round, so their order never matters, and payments to one recipient always go together.
 * The fee then needs one of the rules that took something.
 */
final class Cover {
    private final RuleIndex index;
    private final Proposal proposal;
    private final Predicate<Rule> usable;

    /** All but the fee; or the fee, if it is alone. */
    final List<Effect> open = new ArrayList<>(2);

    final Effect.@Nullable Fee fee;

    /** Every rule that took something. */
    final List<Rule> takers = new ArrayList<>(2);

    /** Enough of those. */
    private final List<Rule> chosen = new ArrayList<>(2);

    private boolean feeTaken;

    Cover(RuleIndex index, Proposal proposal, Predicate<Rule> usable) {
        this.index = index;
        this.proposal = proposal;
        this.usable = usable;
        Effect.Fee found = null;
        for (Effect effect : proposal.effects()) {
            if (effect instanceof Effect.Fee only) {
                found = only;
            } else {
                open.add(effect);
            }
        }
        fee = found;
        if (open.isEmpty()) {
            open.add(Objects.requireNonNull(found, "a request has effects"));
        }
        if (open.size() == 1) {
            takeOnly(open.get(0));
        } else {
            while (!open.isEmpty() && takeRound()) {}
        }
    }

    boolean isWhole() {
        return open.isEmpty() && feeTaken;
    }

    List<Rule> rules() {
        return chosen;
    }

    /** The usual request, which can stop at the first rule that takes it whole. */
    private void takeOnly(Effect effect) {
        RuleIndex.Candidates candidates =
                index.candidates(proposal.caller(), proposal.key().name(), effect);
        BigInteger amount = amountOf(effect);
        for (int i = 0; i < candidates.size() && !feeTaken; i++) {
            Rule rule = candidates.get(i);
            if (takesAmount(rule, amount) && fits(rule, effect)) {
                open.clear();
                addTaker(rule);
            }
        }
    }

    private boolean takeRound() {
        Map<String, Tally> tallies = new TreeMap<>();
        for (int at = 0; at < open.size(); at++) {
            Effect effect = open.get(at);
            RuleIndex.Candidates candidates =
                    index.candidates(proposal.caller(), proposal.key().name(), effect);
            for (int i = 0; i < candidates.size(); i++) {
                Rule rule = candidates.get(i);
                if (fits(rule, effect)) {
                    tallies.computeIfAbsent(rule.name(), first -> new Tally(rule))
                            .add(at, amountOf(effect));
                }
            }
        }
        BitSet taken = new BitSet();
        for (Tally tally : tallies.values()) {
            if (takesAmount(tally.rule, tally.sum)) {
                addTaker(tally.rule);
                int before = taken.cardinality();
                taken.or(tally.effects);
                if (taken.cardinality() > before) {
                    choose(tally.rule);
                }
            }
        }
        List<Effect> all = List.copyOf(open);
        open.clear();
        for (int at = taken.nextClearBit(0); at < all.size(); at = taken.nextClearBit(at + 1)) {
            open.add(all.get(at));
        }
        return !taken.isEmpty();
    }

    private static final class Tally {
        final Rule rule;
        final BitSet effects = new BitSet();
        BigInteger sum = BigInteger.ZERO;

        Tally(Rule rule) {
            this.rule = rule;
        }

        void add(int effect, BigInteger amount) {
            effects.set(effect);
            sum = sum.add(amount);
        }
    }

    private void addTaker(Rule rule) {
        takers.add(rule);
        Allowance.Bounds bounds = rule.allows().bounds();
        if (!feeTaken && (fee == null || (bounds != null && bounds.takesFee(fee.amount())))) {
            feeTaken = true;
            choose(rule);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A rule has just been added, or is not there.
    private void choose(Rule rule) {
        if (chosen.isEmpty() || chosen.get(chosen.size() - 1) != rule) {
            chosen.add(rule);
        }
    }

    private boolean fits(Rule rule, Effect effect) {
        return rule.isFor(proposal.caller(), proposal.key().name())
                && usable.test(rule)
                && fit(rule, effect, proposal) == Fit.WHOLE;
    }

    static Fit fit(Rule rule, Effect effect, Proposal proposal) {
        Fit fit = rule.allows().fit(effect);
        return fit == Fit.WHOLE && rule.paths() != null && !proposal.paths().allMatch(rule::hasPath) ? Fit.PATH : fit;
    }

    private static boolean takesAmount(Rule rule, BigInteger amount) {
        Allowance.Bounds bounds = rule.allows().bounds();
        return bounds == null || bounds.takesAmount(amount);
    }

    static BigInteger amountOf(Effect effect) {
        return effect instanceof Effect.Transfer transfer
                ? transfer.amount()
                : effect instanceof Effect.Call call ? call.value() : BigInteger.ZERO;
    }
}
