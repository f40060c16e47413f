package dev.signmill.policy.internal.judging;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.approvals.Approval;
import dev.signmill.policy.internal.rules.Quorum;
import dev.signmill.policy.internal.rules.Rule;
import dev.signmill.policy.internal.rules.Rulebook;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rules only allow, and the default is no. Approvals are looked at only where no rule without them will do. */
public final class Judge {
    private final Rulebook book;
    private final Proposal proposal;
    private final Set<EthereumAddress> signers = new HashSet<>();

    /** What is wrong with some of the approvals. */
    private final Set<String> flaws = new TreeSet<>();

    private Judge(Rulebook book, Proposal proposal) {
        this.book = book;
        this.proposal = proposal;
    }

    /** Approvals that expire at {@code now} or before do not count. */
    public static Ruling judge(Rulebook book, Proposal proposal, Supplier<Instant> now) {
        Cover free = new Cover(book.rules(), proposal, rule -> rule.approvals() == null);
        if (free.fee != null
                && !free.fee.isProved()
                && book.rules().gives(proposal.caller(), proposal.key().name())) {
            return Ruling.refusing(
                    Denial.Code.DENIED, "the fee is not proved, so it could be any amount: " + free.fee.unproved());
        }
        return free.isWhole() ? new Ruling(null, names(free), List.of()) : new Judge(book, proposal).withApprovals(now);
    }

    private Ruling withApprovals(Supplier<Instant> now) {
        Cover widest = new Cover(book.rules(), proposal, rule -> true);
        if (!widest.isWhole()) {
            return Ruling.refusing(Denial.Code.DENIED, new NearestMiss(book, proposal).explain(widest));
        }
        readApprovals(now.get());
        Cover approved = new Cover(book.rules(), proposal, this::isApproved);
        if (!approved.isWhole()) {
            return Ruling.refusing(Denial.Code.APPROVAL_REQUIRED, whatIsMissing(widest));
        }
        List<String> approvers = approved.rules().stream()
                .map(Rule::approvals)
                .flatMap(quorum -> quorum == null ? Stream.empty() : quorum.among(signers).stream())
                .distinct()
                .toList();
        return new Ruling(null, names(approved), approvers);
    }

    private static List<String> names(Cover cover) {
        List<Rule> rules = cover.rules();
        return rules.size() == 1
                ? List.of(rules.get(0).name())
                : rules.stream().map(Rule::name).sorted().toList();
    }

    private void readApprovals(Instant now) {
        String subject = proposal.subject().get();
        for (String text : proposal.approvals()) {
            Approval approval = Approval.parse(text).orElse(null);
            if (approval == null) {
                flaws.add("an approval is not of the form 2030-01-31T12:00:00Z/0xSIGNATURE");
            } else if (!approval.expires().isAfter(now)) {
                flaws.add("an approval expired at " + approval.expires());
            } else if (approval.signer(proposal.key(), subject)
                    .filter(signers::add)
                    .isEmpty()) {
                flaws.add("an approval repeats another's signer, or is no signature");
            }
        }
    }

    private boolean isApproved(Rule rule) {
        Quorum quorum = rule.approvals();
        return quorum == null || quorum.among(signers).size() >= quorum.need();
    }

    private String whatIsMissing(Cover widest) {
        Rule rule = Stream.concat(widest.rules().stream(), widest.takers.stream())
                .filter(one -> !isApproved(one))
                .findFirst()
                .orElseThrow();
        Quorum quorum = Objects.requireNonNull(rule.approvals());
        List<String> given = quorum.among(signers);
        if (given.size() < signers.size()) {
            flaws.add("an approval is for another request, or by someone else");
        }
        return "the rule " + KeyNames.quoted(rule.name()) + " needs " + quorum.need()
                + (quorum.need() == 1 ? " approval" : " approvals")
                + " from " + String.join(", ", quorum.approvers().values()) + ", and has "
                + (given.isEmpty() ? "none" : given.size() + ", from " + String.join(", ", given))
                + flaws.stream().map(flaw -> "; " + flaw).collect(Collectors.joining())
                + "; use 'signmill approve', or any Ethereum wallet on the subject \""
                + proposal.subject().get() + "\"";
    }
}
