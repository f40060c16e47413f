package dev.signmill.keystore.internal.cache;

import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The most recently used keys and HD children, unsealed. A key is wiped when it has left the cache and its last lease is
 * closed. Any change to any stored key empties the cache. Thread-safe.
 */
public final class KeyCache {
    /** At most about 25 MiB. */
    public static final int CAPACITY = 32_768;

    private final RowReader store;
    private final LongSupplier storeRevision;
    private final BooleanSupplier viewIsCurrent;
    private final int capacity;
    private final Map<KeyRef, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);
    private long revision;
    private volatile boolean closed;

    public final class Entry {
        public final StoredKey key;
        private final long loadedAt;

        /** The leases, and one for the cache while it holds this. */
        private final AtomicInteger users = new AtomicInteger(1);

        private Entry(StoredKey key, long loadedAt) {
            this.key = key;
            this.loadedAt = loadedAt;
        }

        /** The age is read first: once it is good, the revision is at least that new. */
        public boolean isCurrent() {
            return !closed && viewIsCurrent.getAsBoolean() && loadedAt == storeRevision.getAsLong();
        }

        public void release() {
            if (users.decrementAndGet() == 0) {
                key.wipe();
            }
        }
    }

    public KeyCache(RowReader store, LongSupplier storeRevision, BooleanSupplier viewIsCurrent, int capacity) {
        this.store = store;
        this.storeRevision = storeRevision;
        this.viewIsCurrent = viewIsCurrent;
        this.capacity = capacity;
    }

    /** One use of the entry, if there is one that can be vouched for. */
    public synchronized @Nullable Entry find(KeyRef ref) {
        Entry entry = entries.get(ref);
        if (entry == null || !entry.isCurrent()) {
            return null;
        }
        entry.users.incrementAndGet();
        return entry;
    }

    /** One use of the entry, from the cache or the disk. A child's parents are cached too, for its siblings. */
    public Entry load(KeyRef ref) {
        Entry entry = find(ref);
        if (entry != null) {
            return entry;
        }
        if (ref.path().length() == 0) {
            long before = storeRevision.getAsLong();
            return keep(ref, new Entry(store.loadOrThrow(ref.name()), before));
        }
        Entry parent = load(new KeyRef(ref.name(), Values.ACCESS.parent(ref.path())));
        try {
            ExtendedKey child = childOf(
                    parent.key, Values.ACCESS.step(ref.path(), ref.path().length() - 1));
            return keep(ref, new Entry(new StoredKey(parent.key.info(), child.key(), child), parent.loadedAt));
        } finally {
            parent.release();
        }
    }

    private static ExtendedKey childOf(StoredKey parent, int number) {
        ExtendedKey extended = parent.extended();
        if (extended == null) {
            throw Failures.of(
                    Reason.NOT_PERMITTED,
                    "key " + KeyNames.quoted(parent.info().name()) + " is not an HD key, so it takes no path");
        }
        try {
            return Values.ACCESS.child(extended, number);
        } catch (IllegalArgumentException tooDeep) {
            throw Failures.of(Reason.NOT_PERMITTED, String.valueOf(tooDeep.getMessage()));
        }
    }

    private synchronized Entry keep(KeyRef ref, Entry entry) {
        dropStale();
        if (closed || entry.loadedAt != revision) {
            return entry;
        }
        entry.users.incrementAndGet();
        Entry replaced = entries.put(ref, entry);
        if (replaced != null) {
            replaced.release();
        }
        if (entries.size() > capacity) {
            Iterator<Entry> eldest = entries.values().iterator();
            eldest.next().release();
            eldest.remove();
        }
        return entry;
    }

    /** Stale entries are never served; this wipes them without waiting for the next load. */
    public synchronized void dropStale() {
        long now = storeRevision.getAsLong();
        if (closed || now != revision) {
            entries.values().forEach(Entry::release);
            entries.clear();
            revision = now;
        }
    }

    public void close() {
        closed = true;
        dropStale();
    }
}
