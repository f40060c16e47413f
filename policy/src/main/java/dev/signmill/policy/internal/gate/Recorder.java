package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.ledger.Excess;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.log.LogWriter;
import dev.signmill.policy.internal.records.JsonText;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.tree.Checkpoint;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Charges and records entries, and syncs once for all of them. One thread at a time. After a failure it can only be closed. */
final class Recorder {
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private static final int MOST_FILES_TO_REPLAY = 4;
    private static final long SNAPSHOT_BYTES_A_MILLISECOND = 1 << 13;

    private final AuditFolder folder;
    private final Journal journal;
    private final LogWriter writer;
    private final int mostAccounts;
    private ChargeText chargeText = new ChargeText();
    private int filesSinceSnapshot;
    private long nextSnapshot;

    Recorder(AuditFolder folder, Journal journal, long fileBytes, int mostAccounts) throws IOException {
        this.mostAccounts = mostAccounts;
        this.folder = folder;
        this.journal = journal;
        writer = new LogWriter(folder, journal.end, fileBytes);
    }

    void install(List<Limit> limits, LedgerClock clock) {
        journal.ledger.install(limits, clock.now());
        chargeText = new ChargeText();
    }

    void commit(List<Entry> entries, LedgerClock clock) throws IOException {
        if (writer.isFull()) {
            startFile(clock.now());
        }
        LedgerClock.Mark mark = clock.read();
        long now = mark.clock();
        Instant wall = Instant.ofEpochMilli(mark.wall());
        String times = timesOf(mark);
        journal.noteTime(mark);
        JsonText json = new JsonText(1024);
        List<Charge> charges = new ArrayList<>();
        for (Entry entry : entries) {
            charges.clear();
            if (entry.isSigned()) {
                charge(entry, now, wall, charges);
            }
            json.clear();
            writer.append(entry.write(charges, chargeText, json.raw(times)).toString());
        }
        writer.sync();
    }

    /** In a flood, a large snapshot with each file would be a third of all that is written. */
    private void startFile(long now) throws IOException {
        writer.startFile();
        if (++filesSinceSnapshot == MOST_FILES_TO_REPLAY || now >= nextSnapshot) {
            filesSinceSnapshot = 0;
            nextSnapshot = now + journal.save(folder) / SNAPSHOT_BYTES_A_MILLISECOND;
        }
    }

    private static String timesOf(LedgerClock.Mark mark) {
        JsonText json = new JsonText(64)
                .plain("time", TIME.format(Instant.ofEpochMilli(mark.wall())))
                .name("clock")
                .number(mark.clock());
        return (mark.isSetBack() ? json.name("highestTime").number(mark.highestWall()) : json).toString();
    }

    private void charge(Entry entry, long now, Instant wall, List<Charge> charges) {
        if (!journal.ledger.makeRoom(now, mostAccounts)) {
            entry.refuse(
                    Denial.Code.OVERLOADED,
                    "too many keys have spent within their limits' windows to keep count; try later");
            return;
        }
        Excess excess = journal.ledger.charge(
                Objects.requireNonNull(entry.proposal).key().name(), entry.spends, now, charges);
        if (excess != null) {
            entry.refuse(Denial.Code.LIMIT_EXCEEDED, excess.explain(wall));
        }
    }

    Checkpoint checkpoint() {
        return Checkpoint.of(journal.end.tree);
    }

    /** With a snapshot if it is sound. Without one, the next start only takes longer. */
    void close(boolean sound) throws IOException {
        try (writer) {
            if (sound && !journal.isSaved()) {
                var unused = journal.save(folder);
            }
        }
    }
}
