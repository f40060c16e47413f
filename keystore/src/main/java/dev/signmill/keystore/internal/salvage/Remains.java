package dev.signmill.keystore.internal.salvage;

import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.database.Database;
import dev.signmill.keystore.internal.database.Database.Mode;
import dev.signmill.keystore.internal.database.LiveTable;
import dev.signmill.keystore.internal.database.NativeLibrary;
import dev.signmill.keystore.internal.files.DatabaseFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.salvage.TableBytes.Entry;
import dev.signmill.keystore.internal.state.Unlocker;
import dev.signmill.keystore.internal.values.Failures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a store: its tables, its newest header that opens, and whether anything may be missing from them. The
 * manifest is believed only if its tables reach the commit that the head file names. Otherwise every table file is read,
 * and nothing shows that one has not gone, or is not a leftover.
 */
final class Remains implements AutoCloseable {
    /** An entry, and where it was found. */
    record Version(Entry entry, Source source) {}

    /** Newest first. */
    private final List<Source> sources = new ArrayList<>();

    /** One for each source; empty if the manifest is not believed. */
    private final List<LiveTable> manifest;

    private final long acknowledged;
    private @Nullable Header header;

    private Remains(List<LiveTable> manifest, long acknowledged) {
        this.manifest = manifest;
        this.acknowledged = acknowledged;
    }

    static Remains of(DatabaseFolder files, KeyWrapper wrapper) {
        NativeLibrary.load();
        Unlocker unlocker = new Unlocker(wrapper);
        long acknowledged = Long.MAX_VALUE;
        try {
            acknowledged = files.acknowledgedGeneration().orElse(Long.MAX_VALUE);
            Database database = new Database(files, Mode.FOLLOW);
            List<LiveTable> live = database.liveTables();
            database.close();
            Remains listed = new Remains(live, acknowledged).read(files, unlocker);
            if (listed.reachesLastCommit()) {
                return listed;
            }
            listed.close();
        } catch (StoreException e) {
            if (e.reason() == Reason.NEWER_FORMAT) {
                throw e;
            }
        }
        return new Remains(List.of(), acknowledged).read(files, unlocker);
    }

    private Remains read(DatabaseFolder files, Unlocker unlocker) {
        try {
            List<String> names = manifest.isEmpty()
                    ? files.tables().stream()
                            .sorted(Comparator.comparing(String::length)
                                    .thenComparing(Comparator.naturalOrder())
                                    .reversed())
                            .toList()
                    : manifest.stream().map(LiveTable::name).toList();
            names.forEach(name -> sources.add(new Source(files, name)));
            header = newestHeader(files.describe(), unlocker);
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** An older header never stands in for a sound one that refuses: it may be under a passphrase that was given up. */
    private Header newestHeader(String what, Unlocker unlocker) {
        Iterator<List<Version>> rows = rows();
        List<Version> versions = rows.hasNext() ? rows.next() : List.of();
        String cause = "";
        for (Version version : versions) {
            byte[] sealed = version.entry().value();
            try {
                if (sealed != null && Arrays.equals(version.entry().row(), Rows.ofHeader())) {
                    return unlocker.open(sealed, null, what);
                }
            } catch (StoreException e) {
                if (e.reason() != Reason.DAMAGED && version.source().vouchesFor(Rows.ofHeader())) {
                    throw e;
                }
                cause = e.reason() == Reason.WRONG_PASSPHRASE ? " with this passphrase or wrapper" : cause;
            }
        }
        throw Failures.of(
                Reason.DAMAGED,
                what + " has no header that opens" + cause
                        + ", and only a header holds the data key; keep these files, and restore from a sound backup");
    }

    Header header() {
        return Objects.requireNonNull(header);
    }

    boolean reachesLastCommit() {
        return header().generation() >= acknowledged;
    }

    List<Source> sources() {
        return sources;
    }

    /** Whether the last header shows that no key was ever disabled, enabled or deleted. */
    boolean hasOnlyGrown() {
        return reachesLastCommit() && header().revision() == 0;
    }

    /** Whether a later version of the row than this table's could have been lost without trace. */
    boolean mayHideLater(Source source, byte[] row) {
        return manifest.isEmpty()
                || IntStream.range(0, sources.indexOf(source))
                        .anyMatch(i ->
                                manifest.get(i).spans(row) && !sources.get(i).vouchesFor(row));
    }

    /**
     * Whether the deletion is sure to be later than all these versions. Without the manifest it is not where a newer file
     * has one with no sequence number: a merge clears those, and may have left the deletion's table behind.
     */
    boolean isFinal(Version deletion, List<Version> versions) {
        return deletion.source().confirms(deletion.entry())
                && (!manifest.isEmpty()
                        || versions.stream()
                                .noneMatch(other -> other.entry().sequence() == 0
                                        && sources.indexOf(other.source()) < sources.indexOf(deletion.source())));
    }

    /** Each row in order, as all its versions, newest first. */
    Iterator<List<Version>> rows() {
        record Cursor(Version version, Iterator<Entry> rest) {}
        Comparator<Version> byRow =
                Comparator.comparing(version -> version.entry().row(), Arrays::compareUnsigned);
        Comparator<Version> order = byRow.thenComparingLong(
                        version -> manifest.isEmpty() ? -version.entry().sequence() : 0)
                .thenComparingInt(version -> sources.indexOf(version.source()));
        PriorityQueue<Cursor> cursors = new PriorityQueue<>(Comparator.comparing(Cursor::version, order));
        BiConsumer<Source, Iterator<Entry>> advance = (source, rest) -> {
            if (rest.hasNext()) {
                cursors.add(new Cursor(new Version(rest.next(), source), rest));
            }
        };
        sources.forEach(source -> advance.accept(source, source.entries()));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !cursors.isEmpty();
            }

            @Override
            public List<Version> next() {
                List<Version> versions = new ArrayList<>();
                do {
                    Cursor cursor = cursors.remove();
                    versions.add(cursor.version());
                    advance.accept(cursor.version().source(), cursor.rest());
                } while (hasNext() && byRow.compare(cursors.element().version(), versions.get(0)) == 0);
                return versions;
            }
        };
    }

    @Override
    public void close() {
        sources.forEach(Source::close);
        if (header != null) {
            header.keys().wipeExcept(null);
        }
    }
}
