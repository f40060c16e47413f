package dev.signmill.keystore.internal.writing;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.files.ExclusiveFile;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every change to a store, one at a time. Each is durable when its method returns. */
public final class StoreWriter implements AutoCloseable {
    /** Keys in one commit of a long job: about 10 MiB of heap, and a few commits a second. */
    public static final int BULK = 16_384;

    private static final String NEW_IN_FORCE = "the new passphrase or wrapper is in force";

    private final OpenStore store;
    private final ExclusiveFile lock;
    private boolean callingBack;

    /** Takes the lock over, and finishes a purge that a crash cut short. */
    public StoreWriter(OpenStore store, ExclusiveFile lock) {
        this.store = store;
        this.lock = lock;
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
        if (store.read((db, header) -> db.get(Rows.ofKey(info.name())) != null)) {
            throw nameTaken(info.name());
        }
        Header header = header();
        store.commit(header.plusKeys(1), rowsOf(new StoredKey(info, key, hd), header.keys()), List.of());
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

    private record Fresh(SigningKey key, @Nullable ExtendedKey hd) {
        static Fresh of(KeyKind kind) {
            if (kind != KeyKind.HD) {
                return new Fresh(SigningKey.random(Secrets.RANDOM), null);
            }
            byte[] seed = Secrets.randomBytes(64);
            ExtendedKey master = ExtendedKey.fromSeed(seed);
            Secrets.wipe(seed);
            return new Fresh(master.key(), master);
        }

        void wipe() {
            key.wipe();
            if (hd != null) {
                hd.wipe();
            }
        }
    }

    private record Sealed(KeyInfo info, List<Row> rows) {}

    public synchronized void generateSeries(
            String base, int count, KeyKind kind, KeyPolicy policy, Consumer<List<KeyInfo>> onDurable) {
        String prefix = KeyNames.forNewKey(base) + "-";
        KeyNames.forNewKey(prefix + count);
        requireSeriesFree(prefix, count);
        Keyring keys = header().keys();
        LongFunction<ForkJoinTask<List<Sealed>>> start = done -> ForkJoinTask.adapt(
                        () -> sealGroup(prefix, (int) done + 1, (int) Math.min(BULK, count - done), kind, policy, keys))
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

    private static List<Sealed> sealGroup(
            String prefix, int first, int size, KeyKind kind, KeyPolicy policy, Keyring keys) {
        int batch = Engine.batchSize();
        return IntStream.range(0, (size + batch - 1) / batch)
                .parallel()
                .mapToObj(part -> IntStream.range(part * batch, Math.min(size, (part + 1) * batch))
                        .mapToObj(i -> prefix + (first + i))
                        .toList())
                .flatMap(names -> sealFresh(names, kind, policy, keys).stream())
                .toList();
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

    private static List<Sealed> sealFresh(List<String> names, KeyKind kind, KeyPolicy policy, Keyring keys) {
        List<Fresh> fresh = names.stream().map(name -> Fresh.of(kind)).toList();
        try {
            var publicKeys = Engine.shared()
                    .run(fresh.stream()
                            .map(each -> each.key().derivingPublicKey())
                            .toList());
            List<Sealed> sealed = new ArrayList<>(names.size());
            for (int i = 0; i < names.size(); i++) {
                KeyInfo info =
                        Values.ACCESS.keyInfo(names.get(i), publicKeys.get(i).toBytes(), kind, policy, true);
                sealed.add(new Sealed(
                        info,
                        rowsOf(
                                new StoredKey(
                                        info, fresh.get(i).key(), fresh.get(i).hd()),
                                keys)));
            }
            return sealed;
        } finally {
            fresh.forEach(Fresh::wipe);
        }
    }

    private static List<Row> rowsOf(StoredKey key, Keyring keys) {
        return List.of(
                new Row(Rows.ofKey(key.info().name()), key.seal(keys)), new Row(Rows.ofIndex(key.info()), Rows.EMPTY));
    }

    private static StoreException nameTaken(String name) {
        return Failures.of(
                Reason.ALREADY_EXISTS,
                "there is already a key named " + KeyNames.quoted(name) + "; choose another name");
    }

    public synchronized KeyInfo setEnabled(String name, boolean enabled) {
        StoredKey stored = store.loadOrThrow(name);
        try {
            StoredKey changed = stored.withEnabled(enabled);
            Header header = header();
            store.commit(header.revised(), rowsOf(changed, header.keys()), List.of());
            return changed.info();
        } finally {
            stored.wipe();
        }
    }

    public synchronized void delete(String name) {
        finishPurge();
        String stored = KeyNames.normalized(name);
        byte[] row = Rows.ofKey(stored);
        byte[] sealed = KeyNames.isValid(stored)
                ? store.read((db, header) -> Optional.ofNullable(db.get(row))).orElse(null)
                : null;
        if (sealed == null) {
            throw Failures.unknownKey(name);
        }
        List<byte[]> rows = new ArrayList<>(indexRowsOf(stored, sealed));
        Header changed = header().revised().plusKeys(-rows.size());
        rows.add(row);
        commitAndPurge(changed, rows, row, "the key is deleted");
    }

    /** A damaged record can be deleted too, or it would block backups for ever; its index row has to be searched for. */
    private List<byte[]> indexRowsOf(String name, byte[] sealed) {
        try {
            return List.of(Rows.ofIndex(StoredKey.openInfo(name, sealed, header().keys())));
        } catch (StoreException damaged) {
            return store.scan(Rows.wholeIndex(), (row, header) -> row.key())
                    .filter(row -> Rows.nameOfIndex(row).equals(name))
                    .toList();
        }
    }

    /** Whatever fails, the caller learns which passphrase opens the store: discarding the wrong one loses every key. */
    public synchronized void changeWrapper(KeyWrapper next) {
        Header header = header();
        Keyring rewrapped = header.keys().wrappedBy(next);
        try {
            store.commit(header.withKeys(rewrapped).withPurgeDue(true), List.of(), List.of());
        } catch (StoreException e) {
            throw Failures.after(whichIsInForce(rewrapped, next), e);
        }
        store.useWrapper(next);
        purgeAfter(header, Rows.ofHeader(), NEW_IN_FORCE);
    }

    private String whichIsInForce(Keyring rewrapped, KeyWrapper next) {
        try {
            if (!Arrays.equals(
                    rewrapped.wrapped(),
                    store.read((db, header) -> header.keys().wrapped()))) {
                return "the old passphrase or wrapper is still in force";
            }
            store.useWrapper(next);
            return NEW_IN_FORCE;
        } catch (StoreException unreadable) {
            return "keep both the old and the new passphrase or wrapper, as either may be in force";
        }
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
        commitAndPurge(header.withKeys(header.keys().withoutPrevious()), List.of(), null, "the data key is replaced");
    }

    private static Row resealed(Row row, Header header) {
        StoredKey stored = StoredKey.open(Rows.nameOfKey(row.key()), row.value(), header.keys());
        try {
            return new Row(row.key(), stored.seal(header.keys()));
        } finally {
            stored.wipe();
        }
    }

    private void commitAndPurge(Header changed, List<byte[]> deletes, byte @Nullable [] row, String outcome) {
        store.commit(changed.withPurgeDue(true), List.of(), deletes);
        purgeAfter(changed, row, outcome);
    }

    private void purgeAfter(Header before, byte @Nullable [] row, String outcome) {
        try {
            purge(before.purgeDue() ? null : row);
        } catch (StoreException e) {
            throw Failures.after(outcome + ", but the files still hold what was there before", e);
        }
    }

    private void purge(byte @Nullable [] row) {
        store.purge(row);
        store.commit(header().withPurgeDue(false), List.of(), List.of());
    }

    /** After the store, so that the next writer finds RocksDB's own lock free. */
    @Override
    public void close() {
        lock.close();
    }
}
