package dev.signmill.keystore;

import dev.signmill.keystore.StoreException.Reason;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The most recently used keys and HD children, unsealed. A key is wiped when it has left the cache and its last lease is
 * closed. Any change to any stored key empties the cache. Thread-safe.
 */
final class KeyCache {
    /** At most about 25 MiB. */
    static final int CAPACITY = 32_768;

    private final OpenStore store;
    private final BooleanSupplier viewIsCurrent;
    private final int capacity;
    private final Map<KeyRef, Entry> entries = new LinkedHashMap<>(64, 0.75f, true);
    private long revision;
    private volatile boolean closed;

    final class Entry {
        final StoredKey key;
        private final long loadedAt;

        /** The leases, and one for the cache while it holds this. */
        private final AtomicInteger users = new AtomicInteger(1);

        private Entry(StoredKey key, long loadedAt) {
            this.key = key;
            this.loadedAt = loadedAt;
        }

        /** The age is read first: once it is good, the revision is at least that new. */
        boolean isCurrent() {
            return !closed && viewIsCurrent.getAsBoolean() && loadedAt == store.revision();
        }

        void release() {
            if (users.decrementAndGet() == 0) {
                key.wipe();
            }
        }
    }

    KeyCache(OpenStore store, BooleanSupplier viewIsCurrent, int capacity) {
        this.store = store;
        this.viewIsCurrent = viewIsCurrent;
        this.capacity = capacity;
    }

    /** One use of the entry, if there is one that can be vouched for. */
    synchronized @Nullable Entry find(KeyRef ref) {
        Entry entry = entries.get(ref);
        if (entry == null || !entry.isCurrent()) {
            return null;
        }
        entry.users.incrementAndGet();
        return entry;
    }

    /** One use of the entry, from the cache or the disk. A child's parents are cached too, for its siblings. */
    Entry load(KeyRef ref) {
        Entry entry = find(ref);
        if (entry != null) {
            return entry;
        }
        if (ref.path().length() == 0) {
            long before = store.revision();
            return keep(ref, new Entry(store.loadOrThrow(ref.name()), before));
        }
        Entry parent = load(new KeyRef(ref.name(), ref.path().parent()));
        try {
            ExtendedKey child = childOf(parent.key, ref.path().step(ref.path().length() - 1));
            return keep(ref, new Entry(new StoredKey(parent.key.info(), child.key(), child), parent.loadedAt));
        } finally {
            parent.release();
        }
    }

    private static ExtendedKey childOf(StoredKey parent, int number) {
        ExtendedKey extended = parent.extended();
        if (extended == null) {
            throw new StoreException(
                    Reason.NOT_PERMITTED,
                    "key " + KeyNames.quoted(parent.info().name()) + " is not an HD key, so it takes no path");
        }
        try {
            return extended.child(number);
        } catch (IllegalArgumentException tooDeep) {
            throw new StoreException(Reason.NOT_PERMITTED, String.valueOf(tooDeep.getMessage()));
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
    synchronized void dropStale() {
        long now = store.revision();
        if (closed || now != revision) {
            entries.values().forEach(Entry::release);
            entries.clear();
            revision = now;
        }
    }

    void close() {
        closed = true;
        dropStale();
    }
}
