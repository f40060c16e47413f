package dev.signmill.keystore.internal.cache;

import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of slots for keys, in groups of sixteen that a hash picks. Lock-free, as pinned workers use it.
 *
 * <p>A full group takes a key only if it was offered a short while ago too, in place of one that nobody has asked for
 * lately. So a flood of keys that are each used once neither displaces those in steady use nor burdens the collector.
 */
final class KeyTable {
    private static final int GROUP = 16;

    private final AtomicReferenceArray<@Nullable CachedKey> slots;
    private final int groupSize;

    // Hints, written without order: a wrong one costs a miss. A match needs both the hash and the name, so that one
    // flipped bit cannot make a key pass for another.
    private final int[] hashes;
    private final int[] turnedAway;

    /** The capacity is a power of two. */
    KeyTable(int capacity) {
        slots = new AtomicReferenceArray<>(capacity);
        groupSize = Math.min(GROUP, capacity);
        hashes = new int[capacity];
        turnedAway = new int[capacity];
    }

    /** One use of the key, if it is here from this revision. */
    @Nullable
    CachedKey find(KeyRef ref, long revision) {
        return use(peek(ref, revision));
    }

    /** As {@link #find}, for each. All are sought before any is counted, as an atomic step would wait out each cache miss. */
    @Nullable
    CachedKey[] findAll(List<KeyRef> refs, long revision) {
        @Nullable CachedKey[] keys = new CachedKey[refs.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = peek(refs.get(i), revision);
        }
        for (int i = 0; i < keys.length; i++) {
            keys[i] = use(keys[i]);
        }
        return keys;
    }

    private @Nullable CachedKey peek(KeyRef ref, long revision) {
        int hash = hashOf(ref.name(), ref.path());
        int first = groupOf(hash);
        for (int i = first; i < first + groupSize; i++) {
            CachedKey key = hashes[i] == hash ? slots.get(i) : null;
            if (key != null && key.revision == revision && key.name.equals(ref.name()) && key.path.equals(ref.path())) {
                return key;
            }
        }
        return null;
    }

    private static @Nullable CachedKey use(@Nullable CachedKey key) {
        if (key == null || !key.retain()) {
            return null;
        }
        key.wanted = true;
        return key;
    }

    /** Keeps the key if it has room or reason to. The caller keeps its own use, and learns whether the table has one. */
    boolean offer(CachedKey key) {
        int hash = hashOf(key.name, key.path);
        int slot = slotFor(hash, key.revision);
        if (slot < 0 || !key.retain()) {
            return false;
        }
        CachedKey evicted = slots.getAndSet(slot, key);
        hashes[slot] = hash;
        if (evicted != null) {
            evicted.release();
        }
        return true;
    }

    /** Negative for none. */
    private int slotFor(int hash, long revision) {
        int first = groupOf(hash);
        for (int i = first; i < first + groupSize; i++) {
            if (slots.get(i) == null) {
                return i;
            }
        }
        int note = hash & (turnedAway.length - 1);
        if (turnedAway[note] != hash) {
            turnedAway[note] = hash;
            return -1;
        }
        for (int step = 0; step < groupSize; step++) {
            int i = first + ((hash + step) & (groupSize - 1));
            CachedKey key = slots.get(i);
            if (key == null || !key.wanted || key.revision != revision) {
                return i;
            }
            key.wanted = false;
        }
        return first + (hash & (groupSize - 1));
    }

    void removeIf(Predicate<CachedKey> unwanted) {
        removeIf(0, slots.length(), unwanted);
    }

    @SuppressWarnings("ReferenceEquality")
    void remove(CachedKey key) {
        int first = groupOf(hashOf(key.name, key.path));
        removeIf(first, first + groupSize, other -> other == key);
    }

    private void removeIf(int from, int to, Predicate<CachedKey> unwanted) {
        for (int i = from; i < to; i++) {
            CachedKey key = slots.get(i);
            if (key != null && unwanted.test(key) && slots.compareAndSet(i, key, null)) {
                key.release();
            }
        }
    }

    private int groupOf(int hash) {
        return hash & (slots.length() - groupSize);
    }

    /** Names and paths mostly differ in their last digits, so the bits are spread. */
    private static int hashOf(String name, KeyPath path) {
        return (int) (((0x01000193 * name.hashCode() + path.hashCode()) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE);
    }
}
