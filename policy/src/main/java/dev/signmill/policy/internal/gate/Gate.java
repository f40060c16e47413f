package dev.signmill.policy.internal.gate;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Judge;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.judging.Ruling;
import dev.signmill.policy.internal.ledger.LedgerClock;
import dev.signmill.policy.internal.log.AuditFolder;
import dev.signmill.policy.internal.log.Journal;
import dev.signmill.policy.internal.rules.Limit;
import dev.signmill.policy.internal.rules.Rulebook;
import dev.signmill.policy.internal.rules.Wallet;
import dev.signmill.policy.internal.tree.Checkpoint;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Judges on any thread, with no lock; charges and records under one. An entry is held to one whole policy, the one in force
 * when it is committed. Its {@link Watcher} follows the policy's file, and reopens a log that has failed.
 */
public final class Gate implements AutoCloseable {
    static final String FROZEN = "signing is frozen, until 'signmill policy thaw'";

    private final AuditFolder folder;
    private final ExclusiveFile lock;
    private final LedgerClock clock;
    private final Consumer<String> notices;
    private final int share;
    private final long fileBytes;
    private final int mostAccounts;
    private final CountDownLatch closing = new CountDownLatch(1);

    // Written under the monitor.
    private volatile @Nullable Rulebook book;

    /** Why there is no recorder. */
    private volatile @Nullable String failure;

    private @Nullable Recorder recorder;
    private boolean oneOfMany;

    /** The most records that this process has seen synced. A log that is reopened must still have them. */
    private Checkpoint synced;

    /** A mistake in the policy throws {@code IllegalArgumentException}, before the folder is touched. */
    public static Gate open(GateSettings settings) throws IOException {
        if (settings.audit == null) {
            throw new IllegalArgumentException(
                    "an audit folder is needed: it holds the records, and the limits' charges");
        }
        PolicyFile file = settings.policyFile == null ? null : new PolicyFile(settings.policyFile);
        Rulebook book = file == null ? settings.policy : file.read();
        ExclusiveFile lock = null;
        try {
            AuditFolder folder = AuditFolder.open(settings.audit, settings.disk);
            lock = folder.lock();
            Gate gate = new Gate(settings, folder, lock, book);
            Watcher.start(gate, file);
            lock = null;
            return gate;
        } catch (IOException e) {
            throw AuditFolder.explained(e);
        } finally {
            if (lock != null) {
                lock.close();
            }
        }
    }

    private Gate(GateSettings settings, AuditFolder folder, ExclusiveFile lock, @Nullable Rulebook book)
            throws IOException {
        this.folder = folder;
        this.lock = lock;
        this.book = book;
        notices = settings.notices;
        share = settings.share;
        fileBytes = settings.fileBytes;
        mostAccounts = settings.mostAccounts;
        Journal journal = Journal.load(folder);
        if (book != null) {
            folder.keepPolicy(book.hash(), book.source());
        }
        clock = journal.startClock(settings.time);
        Recorder first = new Recorder(folder, journal, fileBytes, mostAccounts);
        first.install(limitsOf(book, share), clock);
        recorder = first;
        synced = first.checkpoint();
        clock.warning().ifPresent(this::tell);
    }

    /** A share of 0 is the whole. */
    static List<Limit> limitsOf(@Nullable Rulebook book, int share) {
        return book == null
                ? List.of()
                : book.limits().stream()
                        .map(limit -> limit.sharedBy(Math.max(1, share)))
                        .toList();
    }

    public @Nullable Rulebook book() {
        return book;
    }

    public Entry begin(String caller) {
        return new Entry(caller, book);
    }

    /** It only computes. Returns the entry's denial, if the rules give one. */
    public @Nullable Denial judge(Entry entry, Proposal proposal) {
        entry.proposal = proposal;
        entry.ruling = entry.book == null ? Ruling.UNJUDGED : Judge.judge(entry.book, proposal, clock::date);
        return entry.denial();
    }

    /** When it returns, each entry either has a denial or an error, or is charged and on the disk. It does not throw. */
    public synchronized void commit(List<Entry> entries) {
        Recorder open = recorder;
        try {
            if (open != null) {
                folder.requireLockedBy(lock);
                boolean frozen = folder.isFrozen();
                entries.stream().filter(Entry::isSigned).forEach(entry -> judgeLast(entry, frozen));
                open.commit(entries, clock);
                synced = open.checkpoint();
                return;
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(e);
        }
        for (Entry entry : entries) {
            if (entry.error == null) {
                entry.refuse(
                        Denial.Code.INTERNAL,
                        "nothing is signed while the audit log cannot be written; the signer's log has the cause");
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void judgeLast(Entry entry, boolean frozen) {
        Rulebook earlier = entry.book;
        Rulebook current = book;
        Proposal proposal = Objects.requireNonNull(entry.proposal, "what is signed has been judged");
        entry.book = current;
        if (frozen) {
            entry.refuse(Denial.Code.DENIED, FROZEN);
        } else if (earlier != current) {
            String key = proposal.key().name();
            if (walletsOf(earlier, key).equals(walletsOf(current, key))) {
                var unused = judge(entry, proposal);
            } else {
                entry.refuse(
                        Denial.Code.OVERLOADED,
                        "the key's wallets in the policy changed meanwhile; send the request again");
            }
        }
    }

    private static List<String> walletsOf(@Nullable Rulebook book, String key) {
        return book == null
                ? List.of()
                : book.walletsOf(key).stream().map(Wallet::written).toList();
    }

    /** The ledger in memory may now be ahead of the disk, so it goes too. */
    private void fail(Throwable cause) {
        Recorder broken = recorder;
        recorder = null;
        failure = "the audit log cannot be written";
        try {
            if (broken != null) {
                broken.close(false);
            }
        } catch (IOException | RuntimeException e) {
            // Reopening reads what is really there.
        }
        tell("nothing is signed until the audit log in " + folder.path + " can be written again: "
                + (cause instanceof IOException io ? AuditFolder.explained(io).getMessage() : cause));
    }

    public Optional<String> whyNotSigning() {
        return Optional.ofNullable(failure).or(() -> folder.isFrozen() ? Optional.of(FROZEN) : Optional.empty());
    }

    /** For a signer that has others beside it. From now on, a policy with limits needs a share. */
    public synchronized void requireShare() {
        oneOfMany = true;
        requireShareFor(book);
    }

    private void requireShareFor(@Nullable Rulebook policy) {
        if (oneOfMany && share == 0 && policy != null && !policy.limits().isEmpty()) {
            throw new IllegalArgumentException(
                    "the policy has limits, and workers share no ledger; give each of N workers a share"
                            + " of 1/N (--share), which is 1/1 for one alone");
        }
    }

    /** Puts another policy in force, whole. If it throws, the old one stays. */
    public synchronized void replace(Rulebook next) {
        requireShareFor(next);
        if (closing.getCount() == 0) {
            return;
        }
        try {
            if (recorder != null) {
                folder.keepPolicy(next.hash(), next.source());
                recorder.install(limitsOf(next, share), clock);
            }
        } catch (IOException | RuntimeException | Error e) {
            // A stricter policy must not wait for the disk. Reopening does both steps again.
            fail(e);
        }
        book = next;
    }

    /** Signed, and of the synced records. */
    public Supplier<String> checkpoints(KeyWrapper wrapper) throws IOException {
        Function<Checkpoint, String> signer = folder.key().signer(wrapper);
        return () -> signer.apply(synced());
    }

    private synchronized Checkpoint synced() {
        return synced;
    }

    /** False if it is still open after so long. */
    boolean closesWithin(long millis) throws InterruptedException {
        return closing.await(millis, TimeUnit.MILLISECONDS);
    }

    /** Notes the wall clock, so that one that is set back while nothing is signed shows too. */
    synchronized void tend(boolean mayReopen) {
        var unused = clock.read();
        if (!mayReopen || recorder != null || closing.getCount() == 0) {
            return;
        }
        try {
            reopen();
            tell("the audit log can be written again, and signing goes on");
        } catch (IOException | RuntimeException | Error stillFailing) {
            // It has been said.
        }
    }

    /** After a failure, from what is on the disk. */
    public synchronized void reopen() throws IOException {
        folder.requireLockedBy(lock);
        folder.requireRoom();
        Journal journal = Journal.load(folder);
        long size = journal.end.tree.size();
        if (size < synced.size()
                || (size == synced.size() && !Checkpoint.of(journal.end.tree).equals(synced))) {
            throw new IOException("records have been lost");
        }
        Rulebook current = book;
        if (current != null) {
            folder.keepPolicy(current.hash(), current.source());
        }
        journal.ledger.install(limitsOf(current, share), clock.now());
        recorder = new Recorder(folder, journal, fileBytes, mostAccounts);
        failure = null;
    }

    void tell(String notice) {
        try {
            notices.accept(notice);
        } catch (RuntimeException e) {
            // A listener's fault must stop neither signing nor following.
        }
    }

    @Override
    public synchronized void close() {
        if (closing.getCount() == 0) {
            return;
        }
        closing.countDown();
        Recorder open = recorder;
        recorder = null;
        failure = "the audit log is closed";
        try (lock) {
            if (open != null) {
                open.close(folder.isLockedBy(lock));
            }
        } catch (IOException e) {
            tell("the audit log is whole, but its snapshot could not be written: "
                    + AuditFolder.explained(e).getMessage());
        }
    }
}
