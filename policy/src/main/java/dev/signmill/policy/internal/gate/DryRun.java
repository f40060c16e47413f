package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Judge;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.judging.Ruling;
import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.ledger.Excess;
import dev.signmill.policy.internal.ledger.Ledger;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.ledger.Spend;
import dev.signmill.policy.internal.ledger.Time;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides as a gate would, on a copy of the ledger in memory. It takes no lock, and writes nothing. One thread at a time. */
public final class DryRun {
    private final Rulebook book;
    private final Ledger ledger;
    private final Instant date;
    private final long now;
    private final boolean frozen;
    private final Optional<String> clockWarning;

    /** With no folder, nothing has been spent yet. */
    public DryRun(Rulebook book, @Nullable AuditFolder folder, int share) throws IOException {
        this.book = book;
        Journal journal = folder == null ? null : Journal.load(folder);
        LedgerClock clock = journal == null
                ? new LedgerClock(Time.SYSTEM, LedgerClock.Mark.first(Time.SYSTEM.wallMillis()))
                : journal.startClock(Time.SYSTEM);
        ledger = journal == null ? new Ledger() : journal.ledger;
        date = clock.date();
        now = clock.now();
        clockWarning = clock.warning();
        frozen = folder != null && folder.isFrozen();
        ledger.install(Gate.limitsOf(book, share), now);
    }

    public boolean isFrozen() {
        return frozen;
    }

    public Optional<String> clockWarning() {
        return clockWarning;
    }

    public List<Charge> standing() {
        return ledger.standing(now);
    }

    /** As if the earlier ones had been signed. What it would be charged is added to the list. */
    public Ruling decide(Proposal proposal, List<Charge> charges) {
        Ruling ruling = Judge.judge(book, proposal, () -> date);
        if (ruling.denial() != null) {
            return ruling;
        }
        if (frozen) {
            return Ruling.refusing(Denial.Code.DENIED, Gate.FROZEN);
        }
        String key = proposal.key().name();
        List<Spend> spends = Spend.of(
                key, Spend.amountsOf(proposal.effects()), Spend.claimsOf(proposal.claims(), proposal.digests()));
        Excess excess = ledger.charge(key, spends, now, charges);
        return excess == null ? ruling : Ruling.refusing(Denial.Code.LIMIT_EXCEEDED, excess.explain(date));
    }
}
