package dev.signmill.policy.internal.judging;

import dev.signmill.chains.Effect;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Allowance;
import dev.signmill.policy.internal.rules.Fit;
import dev.signmill.policy.internal.rules.NamedAsset;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.RuleIndex;
import dev.signmill.policy.internal.rules.Rulebook;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Says which effect no rule allows, and why the nearest one missed. It speaks only of the caller's own rules for the key. */
final class NearestMiss {
    private final Rulebook book;
    private final Proposal proposal;

    NearestMiss(Rulebook book, Proposal proposal) {
        this.book = book;
        this.proposal = proposal;
    }

    /** Of a cover that is not whole. */
    String explain(Cover cover) {
        return cover.open.isEmpty() ? explainFee(cover) : explain(cover.open.get(0), cover.open);
    }

    private String explainFee(Cover cover) {
        Effect.Fee fee = Objects.requireNonNull(cover.fee);
        return "no rule allows " + describe(fee) + ": "
                + cover.takers.stream()
                        .filter(rule -> rule.allows().bounds() != null)
                        .max(Comparator.comparing(NearestMiss::maxFee))
                        .map(rule -> nearest(rule) + "has a maxFee of "
                                + book.named(fee.asset()).words(maxFee(rule)))
                        .orElse("none that allows the rest has a maxFee");
    }

    /** Of a rule whose bound on fees was passed. */
    private static BigInteger maxFee(Rule rule) {
        return Objects.requireNonNull(
                Objects.requireNonNull(rule.allows().bounds()).maxFee());
    }

    private String explain(Effect effect, List<Effect> open) {
        String caller = proposal.caller();
        String key = proposal.key().name();
        RuleIndex.Candidates candidates = book.rules().candidates(caller, key);
        Rule nearest = null;
        Fit best = Fit.KIND;
        for (int i = 0; i < candidates.size(); i++) {
            Rule rule = candidates.get(i);
            if (rule.isFor(caller, key)) {
                Fit fit = Cover.fit(rule, effect, proposal);
                if (nearest == null || fit.compareTo(best) > 0 || (fit == best && allowsMore(rule, nearest))) {
                    nearest = rule;
                    best = fit;
                }
            }
        }
        String start = "no rule allows " + describe(effect) + ": ";
        if (nearest == null) {
            return start
                    + (book.callers().names().contains(caller)
                            ? "none gives this key to the caller " + KeyNames.quoted(caller)
                            : "the policy has no caller named " + KeyNames.quoted(caller));
        }
        return start + nearest(nearest) + why(nearest, best, open);
    }

    private static boolean allowsMore(Rule rule, Rule other) {
        Allowance.Bounds mine = rule.allows().bounds();
        Allowance.Bounds theirs = other.allows().bounds();
        return mine != null && theirs != null && mine.maxAmount() != null && !theirs.takesAmount(mine.maxAmount());
    }

    private static String nearest(Rule rule) {
        return "the nearest, " + KeyNames.quoted(rule.name()) + ", ";
    }

    private String why(Rule rule, Fit fit, List<Effect> open) {
        return switch (fit) {
            case KIND -> "allows only " + rule.allows().kind();
            case CHAIN -> "is for another chain";
            case ASSET ->
                "is for the asset "
                        + Objects.requireNonNull(rule.allows().bounds()).asset().name();
            case TARGET ->
                "does not list this " + (rule.allows() instanceof Allowance.Transfers ? "recipient" : "contract");
            case SELECTOR -> "does not list this selector";
            case DOMAIN -> "does not list this domainName";
            case PRIMARY_TYPE -> "does not list this primaryType";
            case PATH ->
                "does not list the path "
                        + proposal.paths()
                                .filter(path -> !rule.hasPath(path))
                                .map(proposal::asWritten)
                                .findFirst()
                                .orElseThrow();
            case WHOLE -> tooMuch(rule, open);
        };
    }

    private static String tooMuch(Rule rule, List<Effect> open) {
        Allowance.Bounds bounds = Objects.requireNonNull(rule.allows().bounds());
        BigInteger sum = open.stream()
                .filter(effect -> rule.allows().fit(effect) == Fit.WHOLE)
                .map(Cover::amountOf)
                .reduce(BigInteger.ZERO, BigInteger::add);
        return "has a maxAmount of " + bounds.asset().words(Objects.requireNonNull(bounds.maxAmount()))
                + ", and the request's sum under it is " + bounds.asset().words(sum);
    }

    private String describe(Effect effect) {
        if (effect instanceof Effect.Transfer transfer) {
            NamedAsset asset = book.named(transfer.asset());
            String recipient = asset.show(transfer.to());
            return "the transfer of " + asset.words(transfer.amount()) + " to "
                    + (recipient.length() > 100 ? recipient.substring(0, 100) + "..." : recipient);
        } else if (effect instanceof Effect.Fee fee) {
            return "the fee of up to " + book.named(fee.asset()).words(fee.amount());
        } else if (effect instanceof Effect.Call call) {
            return (call.contract() == null ? "the call that creates a contract" : "the call of " + call.contract())
                    + (call.selector() == null ? "" : " with the selector " + call.selector())
                    + (call.value().signum() == 0
                            ? ""
                            : ", sending " + book.named(call.asset()).words(call.value()));
        } else if (effect instanceof Effect.TypedData data) {
            return "the typedData " + KeyNames.quoted(data.primaryType())
                    + (data.contract() == null ? "" : " for " + data.contract())
                    + (data.chainId() == null ? " on every chain" : " on chain " + data.chainId());
        } else if (effect instanceof Effect.Delegation delegation) {
            return "the delegation to " + delegation.to() + " on chain " + delegation.chainId();
        } else if (effect instanceof Effect.Message message) {
            return "a message under the " + message.chain() + " prefix";
        }
        return effect instanceof Effect.Raw
                ? "raw signing, which could be any transaction"
                : "an effect of the kind " + effect.kind();
    }
}
