package dev.signmill.keystore.internal.writing;

import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import dev.signmill.keystore.internal.writing.NewKeys.Fresh;
import dev.signmill.keystore.internal.writing.NewKeys.Sealed;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Every change to a store, one at a time. Each is durable when its method returns. */
public final class StoreWriter {
    /** Keys in one commit of a long job: about 10 MiB of heap, and a few commits a second. */
    public static final int BULK = 16_384;

    /** What to tell of a change that failed: it was made all the same, it was not, or the store cannot say. */
    private record Outcomes(String made, String unmade, String unknown) {
        static Outcomes ofKey(String state) {
            return new Outcomes("the key is " + state, "the key is not " + state, "the key may or may not be " + state);
        }
    }

    private static final Outcomes DELETION = Outcomes.ofKey("deleted");
    private static final Outcomes REWRAPPING = new Outcomes(
            "the new passphrase or wrapper is in force",
            "the old passphrase or wrapper is still in force",
            "keep both the old and the new passphrase or wrapper, as either may be in force");

    private final OpenStore store;
    private boolean callingBack;

    /** Finishes a purge that a crash cut short. */
    public StoreWriter(OpenStore store) {
        this.store = store;
        finishPurge();
    }

    /** A purge that cannot be done must not keep anyone from disabling a key. */
    private void finishPurge() {
        if (header().purgeDue()) {
            try {
                purge(null);
            } catch (StoreException e) {
                Failures.log().log(
                        Level.WARNING,
                        "the files still hold something that was deleted or replaced: " + e.getMessage());
            }
        }
    }

    /** Every change starts from this. */
    private Header header() {
        if (callingBack) {
            throw new IllegalStateException("the store cannot be changed from within a callback of its own change");
        }
        return store.writable();
    }

    private void callBack(Runnable callback) {
        callingBack = true;
        try {
            callback.run();
        } finally {
            callingBack = false;
        }
    }

    /** Leaves the key to its owner. */
    public synchronized KeyInfo add(
            String name, KeyKind kind, KeyPolicy policy, SigningKey key, @Nullable ExtendedKey hd) {
        KeyInfo info =
                Values.ACCESS.keyInfo(KeyNames.forNewKey(name), key.publicKey().toBytes(), kind, policy, true);
        Header header = header();
        if (store.read((db, current) -> db.get(Rows.ofKey(info.name())) != null)) {
            throw nameTaken(info.name());
        }
        List<Row> rows = NewKeys.rowsOf(new StoredKey(info, key, hd), header.keys());
        commit(header.plusKeys(1), rows, List.of(), Outcomes.ofKey("stored"), () -> {});
        return info;
    }

    public synchronized KeyInfo generate(String name, KeyKind kind, KeyPolicy policy) {
        Fresh fresh = Fresh.of(kind);
        try {
            return add(name, kind, policy, fresh.key(), fresh.hd());
        } finally {
            fresh.wipe();
        }
    }

    public synchronized void generateSeries(
            String base, int count, KeyKind kind, KeyPolicy policy, Consumer<List<KeyInfo>> onDurable) {
        String prefix = KeyNames.forNewKey(base) + "-";
        KeyNames.forNewKey(prefix + count);
        requireSeriesFree(prefix, count);
        Keyring keys = header().keys();
        LongFunction<ForkJoinTask<List<Sealed>>> start = done -> ForkJoinTask.adapt(() -> NewKeys.sealGroup(
                        prefix, (int) done + 1, (int) Math.min(BULK, count - done), kind, policy, keys))
                .fork();
        ForkJoinTask<List<Sealed>> next = start.apply(0);
        for (long done = BULK; ; done += BULK) {
            List<Sealed> sealed = next.join();
            // The next group is made while this one goes to the disk.
            next = done < count ? start.apply(done) : next;
            store.commit(
                    header().plusKeys(sealed.size()),
                    sealed.stream().flatMap(key -> key.rows().stream()).toList(),
                    List.of());
            callBack(() -> onDurable.accept(sealed.stream().map(Sealed::info).toList()));
            if (done >= count) {
                return;
            }
        }
    }

    private void requireSeriesFree(String prefix, int count) {
        store.scan(Rows.ofKey(prefix), (row, header) -> Rows.nameOfKey(row.key()))
                .forEach(name -> {
                    String number = name.substring(prefix.length());
                    if (number.matches("[1-9][0-9]{0,9}") && Long.parseLong(number) <= count) {
                        throw nameTaken(name);
                    }
                });
    }

    private static StoreException nameTaken(String name) {
        return Failures.of(
                Reason.ALREADY_EXISTS,
                "there is already a key named " + KeyNames.quoted(name) + "; choose another name");
    }

    public synchronized KeyInfo setEnabled(String name, boolean enabled) {
        Header header = header();
        StoredKey stored = enabled ? store.loadOrThrow(name) : loadToStop(name);
        try {
            StoredKey changed = stored.withEnabled(enabled);
            List<Row> rows = NewKeys.rowsOf(changed, header.keys());
            commit(header.revised(), rows, List.of(), Outcomes.ofKey(enabled ? "enabled" : "disabled"), () -> {});
            return changed.info();
        } finally {
            stored.wipe();
        }
    }

    /** A record that cannot be read cannot be marked; but a signer that read it in better days must still drop it. */
    private StoredKey loadToStop(String name) {
        try {
            return store.loadOrThrow(name);
        } catch (StoreException e) {
            if (e.reason() == Reason.UNKNOWN_KEY) {
                throw e;
            }
            String state = store.alertSigners() && e.reason() == Reason.DAMAGED
                    ? "the key stops signing, but only while its record cannot be read"
                    : "the key is not disabled, as its record cannot be read";
            throw Failures.after(state + "; delete it to stop it for good", e);
        }
    }

    public synchronized void delete(String name) {
        finishPurge();
        Header header = header();
        Removal removal = Removal.of(name, store);
        Header changed = header.revised().plusKeys(-removal.keys());
        commit(changed.withPurgeDue(true), List.of(), removal.rows(), DELETION, () -> {});
        purgeAfter(header, removal.rows().get(0), DELETION.made());
    }

    /** Whatever fails, the caller learns which passphrase opens the store: discarding the wrong one loses every key. */
    public synchronized void changeWrapper(KeyWrapper next) {
        Header header = header();
        Header rewrapped = header.withKeys(header.keys().wrappedBy(next)).withPurgeDue(true);
        commit(rewrapped, List.of(), List.of(), REWRAPPING, () -> store.useWrapper(next));
        purgeAfter(header, Rows.ofHeader(), REWRAPPING.made());
    }

    /** A commit whose failure says first how things now stand. */
    private void commit(Header changed, List<Row> puts, List<byte[]> deletes, Outcomes outcomes, Runnable onceMade) {
        try {
            store.commit(changed, puts, deletes);
        } catch (StoreException e) {
            long generation;
            try {
                generation = store.read((db, header) -> header.generation());
            } catch (StoreException unreadable) {
                throw Failures.after(outcomes.unknown(), e);
            }
            if (generation == changed.generation()) {
                throw Failures.after(outcomes.unmade(), e);
            }
            onceMade.run();
            throw Failures.after(located(outcomes.made()), e);
        }
        onceMade.run();
    }

    private String located(String outcome) {
        return store.isInPlace() ? outcome : "only in the folder that was moved away, " + outcome;
    }

    /** The header holds both data keys until every record has moved, so the store opens wherever this stops. */
    public synchronized void rekey(LongConsumer onProgress) {
        if (header().keys().previous() != null) {
            resealAll(done -> {});
        }
        Header header = header();
        store.commit(header.withKeys(header.keys().withNewDataKey(store.wrapper())), List.of(), List.of());
        resealAll(onProgress);
    }

    private void resealAll(LongConsumer onProgress) {
        long[] done = {0};
        store.pages(Rows.allKeys(), BULK, StoreWriter::resealed).forEach(rows -> {
            store.commit(header(), rows, List.of());
            done[0] += rows.size();
            callBack(() -> onProgress.accept(done[0]));
        });
        Header header = header();
        if (done[0] != header.keyCount()) {
            throw Failures.damaged("the store has " + done[0] + " keys, and should have " + header.keyCount());
        }
        store.commit(header.withKeys(header.keys().withoutPrevious()).withPurgeDue(true), List.of(), List.of());
        purgeAfter(header, null, "the data key is replaced");
    }

    private static Row resealed(Row row, Header header) {
        StoredKey stored = StoredKey.open(Rows.nameOfKey(row.key()), row.value(), header.keys());
        try {
            return new Row(row.key(), stored.seal(header.keys()));
        } finally {
            stored.wipe();
        }
    }

    private void purgeAfter(Header before, byte @Nullable [] row, String outcome) {
        try {
            purge(before.purgeDue() ? null : row);
        } catch (StoreException e) {
            throw Failures.after(located(outcome) + ", but the files may still hold what was there before", e);
        }
    }

    private void purge(byte @Nullable [] row) {
        store.purge(row);
        store.commit(header().withPurgeDue(false), List.of(), List.of());
    }
}
