package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Comb}s of the public keys that are seen often, found by x. When it is full, a new key takes only the place
 * of one that has gone unused for {@value #IDLE} verifications, so no flood displaces a key in use. Thread-safe, with no
 * locks: a change replaces the whole index.
 */
final class KeyTables {
    static final int MOST_KEYS = 256;
    static final int IDLE = 1 << 16;

    private static final int SLOTS = 4 * MOST_KEYS;
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final int capacity;

    /** Unknown outside, so that nobody can choose keys that collide. */
    private final long seed = new SecureRandom().nextLong();

    /** Counts verifications. */
    private final AtomicLong clock = new AtomicLong();

    private final AtomicReference<Index> index = new AtomicReference<>(new Index());

    /** Open addressing, at most a quarter full. Not written to once it is published. */
    private static final class Index {
        final @Nullable Entry[] slots = new Entry[SLOTS];
    }

    /** A key must match both the hash and x, so one flipped bit makes no entry another key's. Users check y. */
    static final class Entry {
        final long hash;
        final byte[] x = new byte[32];
        final byte[] y = new byte[32];
        final double[] comb;
        private volatile long lastUse;

        Entry(long hash, Affine<FieldElement> point, double[] comb) {
            this.hash = hash;
            this.comb = comb;
            point.x().toBytes(x, 0);
            point.y().toBytes(y, 0);
        }
    }

    /** Takes a sixteenth of the heap at most. */
    KeyTables(long heapBytes) {
        capacity = (int) Math.min(MOST_KEYS, heapBytes / 16 / Double.BYTES / Comb.length(Comb.KEY_WIDTH));
    }

    long hash(byte[] x) {
        long hash = seed;
        for (int at = 0; at < x.length; at += Long.BYTES) {
            long word = hash ^ (long) WORD.get(x, at);
            hash = (word * 0x9E3779B97F4A7C15L) ^ Math.multiplyHigh(word, 0x9E3779B97F4A7C15L);
        }
        return hash;
    }

    @Nullable
    Entry find(long hash, byte[] x) {
        @Nullable Entry[] slots = Objects.requireNonNull(index.get()).slots;
        for (int at = (int) hash; ; at++) {
            Entry entry = slots[at & (SLOTS - 1)];
            if (entry == null || (entry.hash == hash && Arrays.equals(entry.x, x))) {
                return entry;
            }
        }
    }

    /** Counts so many verifications, and returns the time for {@link #use}. */
    long advance(int verifications) {
        return clock.addAndGet(verifications);
    }

    /** Seldom writes, so that threads do not fight over the entry. */
    static void use(Entry entry, long now) {
        if (now - entry.lastUse > IDLE / 64) {
            entry.lastUse = now;
        }
    }

    boolean hasRoom() {
        return survivors(Objects.requireNonNull(index.get()).slots).size() < capacity;
    }

    /** Does nothing if another thread has just added this key, or taken the room. */
    void add(Entry added) {
        added.lastUse = clock.get();
        index.updateAndGet(present -> {
            List<Entry> entries = survivors(present.slots);
            if (entries.size() >= capacity || find(added.hash, added.x) != null) {
                return present;
            }
            entries.add(added);
            Index changed = new Index();
            for (Entry entry : entries) {
                int at = (int) entry.hash;
                while (changed.slots[at & (SLOTS - 1)] != null) {
                    at++;
                }
                changed.slots[at & (SLOTS - 1)] = entry;
            }
            return changed;
        });
    }

    /** All entries; but if there is no room, without the one longest unused, provided that it is idle. */
    private List<Entry> survivors(@Nullable Entry[] slots) {
        List<Entry> entries = new ArrayList<>();
        Entry oldest = null;
        for (Entry entry : slots) {
            if (entry != null) {
                entries.add(entry);
                oldest = (oldest == null || entry.lastUse < oldest.lastUse) ? entry : oldest;
            }
        }
        if (entries.size() >= capacity && oldest != null && clock.get() - oldest.lastUse >= IDLE) {
            entries.remove(oldest);
        }
        return entries;
    }
}
