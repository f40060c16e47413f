package dev.signmill.policy.internal.log;

import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.keystore.internal.files.SafeFiles;
import dev.signmill.policy.internal.ledger.Ledger;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.ledger.Spend;
import dev.signmill.policy.internal.ledger.Time;
import dev.signmill.policy.internal.records.Recorded;
import dev.signmill.policy.internal.tree.Checkpoint;
import dev.signmill.policy.internal.tree.Tree;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** The log and the ledger that follows from it, as of the log's end. Loading it needs no lock, and changes no file. */
public final class Journal {
    public final Position end;
    public final Ledger ledger;

    /** Null until there is a record. */
    private LedgerClock.@Nullable Mark mark;

    /** The records that the snapshot stands for. */
    private long saved;

    private String lastTime = "";
    private long lastWall;

    private Journal(Position end, Ledger ledger, LedgerClock.@Nullable Mark mark) {
        this.end = end;
        this.ledger = ledger;
        this.mark = mark;
        saved = end.tree.size();
    }

    public static Journal load(AuditFolder folder) throws IOException {
        // The snapshot first: a writer may start a file meanwhile.
        Snapshot snapshot = Snapshot.read(folder).orElse(null);
        NavigableMap<Long, Path> logs = folder.logs();
        Journal journal;
        if (snapshot != null) {
            snapshot.requireSameBytes(folder);
            journal = new Journal(snapshot.at(), Ledger.read(snapshot.ledger()), snapshot.mark());
        } else if (logs.isEmpty() || logs.containsKey(0L)) {
            journal = new Journal(new Position(new Tree()), new Ledger(), null);
        } else {
            throw new IOException(
                    "the snapshot in " + folder.path + " is lost, and the charges cannot be worked out without the"
                            + " first log files; copy them back from the archive");
        }
        new LogReader(journal.end, journal::replay).read(logs, folder);
        return journal;
    }

    private void replay(byte[] bytes, int from, int length) throws IOException {
        Recorded record = Recorded.parse(bytes, from, length);
        if (!record.time.equals(lastTime)) {
            lastTime = record.time;
            try {
                lastWall = Instant.parse(lastTime).toEpochMilli();
            } catch (DateTimeParseException e) {
                throw AuditFolder.damaged("record " + record.seq + " has no time");
            }
        }
        noteTime(new LedgerClock.Mark(record.clock, lastWall, Math.max(lastWall, record.highestTime)));
        if (record.decision.equals(Recorded.SIGNED)) {
            ledger.replay(
                    record.key,
                    Spend.of(record.key, record.spends, record.claims),
                    record.clock,
                    !record.charges.isEmpty());
        }
    }

    /** Of the latest record. */
    public void noteTime(LedgerClock.Mark latest) {
        mark = latest;
    }

    /** Takes the wall clock as right, and counts no time since the last record. False if it is not behind. */
    public static boolean resetClock(AuditFolder folder, Time time) throws IOException {
        ExclusiveFile lock = folder.lock();
        try (lock) {
            Journal journal = load(folder);
            LedgerClock.Mark now = journal.startClock(time).read();
            if (now.isSetBack()) {
                // It mends a torn line and syncs, as a snapshot needs.
                new LogWriter(folder, journal.end, Long.MAX_VALUE).close();
                journal.noteTime(new LedgerClock.Mark(now.clock(), now.wall(), now.wall()));
                var unused = journal.save(folder);
            }
            return now.isSetBack();
        }
    }

    /** Goes on from the last record. */
    public LedgerClock startClock(Time time) {
        return new LedgerClock(time, mark == null ? LedgerClock.Mark.first(time.wallMillis()) : mark);
    }

    /** Only when every record is synced, and under the folder's lock. Returns the snapshot's size. */
    public long save(AuditFolder folder) throws IOException {
        if (mark == null) {
            return 0;
        }
        Snapshot.write(folder, end, mark, ledger);
        saved = end.tree.size();
        return Files.size(folder.file(Snapshot.NAME));
    }

    /** A writer may not have synced the last records yet, and no checkpoint may name one that a power cut could take. */
    public Checkpoint syncedCheckpoint(AuditFolder folder) throws IOException {
        try (FileInputStream last = new FileInputStream(folder.log(end.file).toFile())) {
            if (SafeFiles.isPosix(folder.path)) {
                folder.disk.sync(last.getFD());
            }
        }
        return Checkpoint.of(end.tree);
    }

    public boolean isSaved() {
        return saved == end.tree.size();
    }
}
