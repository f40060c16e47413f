package dev.signmill.keystore;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.backup.BackupReader;
import dev.signmill.keystore.internal.backup.BackupWriter;
import dev.signmill.keystore.internal.cache.KeyCache;
import dev.signmill.keystore.internal.check.StoreCheck;
import dev.signmill.keystore.internal.database.NativeLibrary;
import dev.signmill.keystore.internal.files.StoreFolder;
import dev.signmill.keystore.internal.records.Header;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.salvage.Salvage;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.state.Follower;
import dev.signmill.keystore.internal.state.NewStore;
import dev.signmill.keystore.internal.state.OpenStore;
import dev.signmill.keystore.internal.state.Snapshot;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.writing.StoreWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named keys that rest encrypted in a folder.
 *
 * <p>One process at a time {@linkplain #open opens} a store to write. Any number {@linkplain #openReadOnly open it
 * read-only} beside that one, to sign, and see each change within a second. A change is on disk when its method returns.
 *
 * <p>Thread-safe. Whoever opens a store closes it; use after that throws {@link IllegalStateException}, as does a change
 * to a read-only store. Every other refusal or failure is a {@link StoreException}. Methods may block on the disk, except
 * {@link #leaseIfCached} and {@link #leaseAllIfCached}.
 */
public final class KeyStore implements AutoCloseable {
    private final OpenStore store;
    private final @Nullable StoreWriter writer;
    private final Follower follower;
    private final KeyCache cache;
    private final AtomicBoolean closed = new AtomicBoolean();

    private KeyStore(OpenStore store, @Nullable StoreWriter writer) {
        this.store = store;
        this.writer = writer;
        follower = new Follower(store);
        cache = new KeyCache(store, store::revision, follower::isCurrent, KeyCache.CAPACITY);
        follower.start(cache::dropStale);
    }

    /** Creates a store in a new or empty folder, which becomes owner-only, and opens it to write. */
    public static KeyStore create(Path folder, KeyWrapper wrapper) {
        StoreFolder files = new StoreFolder(folder);
        files.requireVacant();
        NativeLibrary.load();
        Keyring keys = Keyring.create(wrapper);
        try {
            NewStore.create(files, Header.first(keys), empty -> {});
            return openToWrite(files, wrapper, keys);
        } finally {
            keys.wipeExcept(null);
        }
    }

    /** Opens a store to write. It never creates one. If its folder is moved or replaced, this refuses all further use. */
    public static KeyStore open(Path folder, KeyWrapper wrapper) {
        return openToWrite(new StoreFolder(folder), wrapper, null);
    }

    private static KeyStore openToWrite(StoreFolder files, KeyWrapper wrapper, @Nullable Keyring known) {
        OpenStore store = OpenStore.lock(files, wrapper, known);
        try {
            return new KeyStore(store, new StoreWriter(store));
        } catch (RuntimeException | Error e) {
            store.close();
            throw e;
        }
    }

    /** Opens a store to sign, read, check and back up. It takes no lock and writes nothing. */
    public static KeyStore openReadOnly(Path folder, KeyWrapper wrapper) {
        OpenStore store = OpenStore.follow(new StoreFolder(folder), wrapper, null);
        return new KeyStore(store, null);
    }

    /** Whether the folder holds a store, sound or not. */
    public static boolean exists(Path folder) {
        return new StoreFolder(folder).holdsStore();
    }

    /**
     * Makes a store in a new or empty folder from a backup, after checking every key in it. The store appears whole or
     * not at all, guarded as it was when backed up. Returns the number of keys, which it also reports as it goes.
     */
    public static long restore(Path backup, Path folder, KeyWrapper wrapper, LongConsumer onProgress) {
        return BackupReader.restore(backup, new StoreFolder(folder), wrapper, onProgress);
    }

    /**
     * Makes a store in a new or empty folder from every record of a damaged one that still authenticates, even if that one
     * no longer opens. The damaged store is locked meanwhile, and not changed. The new one appears whole or not at all,
     * under the same passphrase or wrapper.
     *
     * @return the number of keys copied, as its sound keys; it has problems only if a key is lost or in doubt
     */
    public static CheckReport salvage(Path damaged, Path folder, KeyWrapper wrapper, SalvageListener listener) {
        return Salvage.run(new StoreFolder(damaged), new StoreFolder(folder), wrapper, listener);
    }

    /** Makes a key. A name is 1 to 200 bytes of printable text, and one that is taken is refused. */
    public KeyInfo generate(String name, KeyKind kind, KeyPolicy policy) {
        return writer().generate(name, kind, policy);
    }

    /**
     * Makes the keys {@code base-1} to {@code base-count}, or none if one of those names is taken. They are stored in
     * groups, and each group is handed to {@code onDurable} once it is on disk; that may read the store, but not change it.
     */
    public void generateSeries(
            String base, int count, KeyKind kind, KeyPolicy policy, Consumer<List<KeyInfo>> onDurable) {
        if (count < 1) {
            throw new IllegalArgumentException("the count must be at least 1, not " + count);
        }
        writer().generateSeries(base, count, kind, policy, onDurable);
    }

    /** Stores a copy of a key that is {@code SINGLE} or {@code UNCOMPRESSED}. The caller wipes its own. */
    public KeyInfo importKey(String name, SigningKey key, KeyKind kind, KeyPolicy policy) {
        if (kind == KeyKind.HD) {
            throw new IllegalArgumentException("an HD key needs its chain code: import it as an ExtendedKey");
        }
        return writer().add(name, kind, policy, key, null);
    }

    /** Stores a copy of an HD key. The caller wipes its own. */
    public KeyInfo importKey(String name, ExtendedKey key, KeyPolicy policy) {
        return writer().add(name, KeyKind.HD, policy, key.key(), key);
    }

    /** Stops a key, and its children, from signing. */
    public KeyInfo disable(String name) {
        return writer().setEnabled(name, false);
    }

    /** Lets a key sign again. */
    public KeyInfo enable(String name) {
        return writer().setEnabled(name, true);
    }

    /** Deletes a key, and rewrites the files that held it. Backups and freed disk blocks still do. */
    public void delete(String name) {
        try {
            writer().delete(name);
        } finally {
            cache.dropStale();
        }
    }

    /** Wraps the data key anew, say under another passphrase. Backups keep the old one. */
    public void changeWrapper(KeyWrapper next) {
        writer().changeWrapper(next);
    }

    /** Replaces the data key and seals every key again, reporting how many are done. If it is cut short, run it again. */
    public void rekey(LongConsumer onProgress) {
        writer().rekey(onProgress);
    }

    /** Makes a read-only store see the writer's changes now, rather than within a second. */
    public void refresh() {
        follower.look();
    }

    /** The number of keys. */
    public long size() {
        return current().read((db, header) -> header.keyCount());
    }

    /** A number that changes whenever the keys may have, to tell if a listing is still good. It means nothing to another {@code KeyStore}. */
    public long version() {
        return current().read((db, header) -> (store.revision() << 32) + header.generation());
    }

    /** The key of this name. */
    public Optional<KeyInfo> find(String name) {
        Optional<StoredKey> stored = current().load(name);
        stored.ifPresent(StoredKey::wipe);
        return stored.map(StoredKey::info);
    }

    /** The keys with this public key: one secret may be stored under several names. HD children are not stored. */
    public List<KeyInfo> find(NonZeroPoint publicKey) {
        byte[] wanted = publicKey.toBytes();
        return current()
                .scan(Rows.indexPrefix(wanted), (row, header) -> Rows.nameOfIndex(row.key()))
                .flatMap(name -> find(name).stream())
                .filter(info -> Arrays.equals(info.publicKeyBytes(), wanted))
                .toList();
    }

    /** The keys whose names start with the prefix, in the byte order of their names, read as the stream is consumed. It is no snapshot; consume it before the store closes. */
    public Stream<KeyInfo> list(String prefix) {
        return list(prefix, "");
    }

    /** As {@link #list(String)}, from the first name that comes after {@code after}, which need not be a key's. */
    public Stream<KeyInfo> list(String prefix, String after) {
        byte[] all = Rows.ofKey(KeyNames.normalized(prefix));
        byte[] next = Rows.after(Rows.ofKey(KeyNames.normalized(after)));
        return current()
                .pages(
                        all,
                        Arrays.compareUnsigned(next, all) > 0 ? next : all,
                        OpenStore.PAGE,
                        (row, header) -> StoredKey.openInfo(Rows.nameOfKey(row.key()), row.value(), header.keys()))
                .flatMap(List::stream);
    }

    /** A lease on a key, for the caller to close. It throws if there is no such key. */
    public KeyLease lease(KeyRef ref) {
        current();
        return cache.<KeyLease>loadAll(List.of(ref), KeyLease::new, refused -> {
                    throw refused;
                })
                .get(0);
    }

    /** A lease for each, in order, for the caller to close. A failure of the whole store shows in every one. */
    public List<KeyLease> leaseAll(List<KeyRef> refs) {
        try {
            current();
        } catch (StoreException unreadable) {
            return refs.stream().map(ref -> new KeyLease(unreadable)).toList();
        }
        return cache.loadAll(refs, KeyLease::new, KeyLease::new);
    }

    /** A lease, if the key is in memory and known to be current. Never touches the disk. */
    public Optional<KeyLease> leaseIfCached(KeyRef ref) {
        return Optional.ofNullable(cache.find(ref)).map(KeyLease::new);
    }

    /**
     * As {@link #leaseAll}, for the keys that are in memory and known to be current, and for their children, which are
     * derived together. Never touches the disk or waits on a lock.
     */
    public List<Optional<KeyLease>> leaseAllIfCached(List<KeyRef> refs) {
        return cache.findAll(
                refs,
                key -> Optional.of(new KeyLease(key)),
                refused -> Optional.of(new KeyLease(refused)),
                Optional.empty());
    }

    /** The {@linkplain ExtendedKey#toPublicBytes public form} of an HD key or child, from which an xpub is made. */
    public byte[] extendedPublicKey(KeyRef ref) {
        return withKey(ref, stored -> requireHd(stored).toPublicBytes());
    }

    /** A copy of an exportable key or child, for the caller to wipe. */
    public SigningKey exportKey(KeyRef ref) {
        return withKey(ref, stored -> Secrets.copy(requireExportable(stored).key()));
    }

    /** A copy of an exportable HD key or child with its chain code, for the caller to wipe. */
    public ExtendedKey exportExtendedKey(KeyRef ref) {
        return withKey(ref, stored -> requireHd(requireExportable(stored)).derive(KeyPath.EMPTY));
    }

    /** Authenticates every record and derives every public key again, reporting how many are done. */
    public CheckReport check(LongConsumer onProgress) {
        try (Snapshot snapshot = store.snapshot()) {
            return StoreCheck.run(snapshot, onProgress);
        }
    }

    /**
     * Writes the store as it is now to one new, encrypted file that needs only the passphrase or wrapper. Others may sign
     * and write meanwhile. Returns the number of keys, which it also reports as it goes.
     */
    public long backup(Path file, LongConsumer onProgress) {
        try (Snapshot snapshot = store.snapshot()) {
            return BackupWriter.write(snapshot, file, onProgress);
        }
    }

    /** Waits for reads and commits under way, wipes the data key and the cache, and frees the lock. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            follower.close();
            store.close();
            cache.close();
        }
    }

    private StoreWriter writer() {
        if (writer == null) {
            throw new IllegalStateException("the store is open read-only; use KeyStore.open to change it");
        }
        return writer;
    }

    private OpenStore current() {
        follower.requireCurrent();
        return store;
    }

    private <T> T withKey(KeyRef ref, Function<StoredKey, T> use) {
        try (KeyLease lease = lease(ref)) {
            return use.apply(lease.stored());
        }
    }

    private static ExtendedKey requireHd(StoredKey stored) {
        ExtendedKey extended = stored.extended();
        if (extended == null) {
            throw new StoreException(
                    Reason.NOT_PERMITTED, "key " + KeyNames.quoted(stored.info().name()) + " is not an HD key");
        }
        return extended;
    }

    private static StoredKey requireExportable(StoredKey stored) {
        String name = KeyNames.quoted(stored.info().name());
        if (!stored.info().policy().isExportable()) {
            throw new StoreException(
                    Reason.NOT_PERMITTED,
                    "key " + name + " was not made exportable; only a backup of the store can hold it");
        }
        if (!stored.info().isEnabled()) {
            throw new StoreException(Reason.KEY_DISABLED, "key " + name + " is disabled; enable it to export it");
        }
        return stored;
    }
}
