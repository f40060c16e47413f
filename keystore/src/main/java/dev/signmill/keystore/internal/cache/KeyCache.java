package dev.signmill.keystore.internal.cache;

import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.state.RowReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keys and HD children in use, unsealed. A key is wiped when it has left the cache and its last lease is closed. Any change
 * to any stored key empties the cache. Thread-safe; finding a key takes no lock.
 */
public final class KeyCache {
    /** At most about 25 MiB. */
    public static final int CAPACITY = 32_768;

    private final RowReader store;
    private final LongSupplier storeRevision;
    private final BooleanSupplier viewIsCurrent;
    private final KeyTable table;
    private final LongPredicate isCurrent = this::isCurrent;
    private long sweptAt;
    private volatile boolean closed;

    /** The capacity is a power of two. */
    public KeyCache(RowReader store, LongSupplier storeRevision, BooleanSupplier viewIsCurrent, int capacity) {
        this.store = store;
        this.storeRevision = storeRevision;
        this.viewIsCurrent = viewIsCurrent;
        table = new KeyTable(capacity);
    }

    /** The age is read first: once it is good, the revision is at least that new. */
    private boolean isCurrent(long revision) {
        return !closed && viewIsCurrent.getAsBoolean() && revision == storeRevision.getAsLong();
    }

    /** One use of the key, if it is here and can be vouched for. */
    public @Nullable CachedKey find(KeyRef ref) {
        return closed || !viewIsCurrent.getAsBoolean() ? null : table.find(ref, storeRevision.getAsLong());
    }

    /** As {@link #loadAll}, from memory alone: children are derived, and a key that is on the disk gives {@code absent}. */
    public <T> List<T> findAll(
            List<KeyRef> refs, Function<CachedKey, T> found, Function<RuntimeException, T> failed, T absent) {
        return closed || !viewIsCurrent.getAsBoolean()
                ? Collections.nCopies(refs.size(), absent)
                : search(refs, null, found, failure -> failure == null ? absent : failed.apply(failure));
    }

    /** For each, one use of its key or the reason why not. The caller has seen that the view is current. */
    public <T> List<T> loadAll(List<KeyRef> refs, Function<CachedKey, T> found, Function<RuntimeException, T> failed) {
        dropStale();
        return search(refs, store, found, failure -> failed.apply(Objects.requireNonNull(failure)));
    }

    private <T> List<T> search(
            List<KeyRef> refs,
            @Nullable RowReader disk,
            Function<CachedKey, T> found,
            Function<@Nullable RuntimeException, T> missing) {
        long revision = storeRevision.getAsLong();
        @Nullable CachedKey[] cached = table.findAll(refs, revision);
        List<T> results = new ArrayList<>(cached.length);
        try (KeyTree tree = new KeyTree(ref -> table.find(ref, revision), (ref, key) -> keep(ref, key, revision))) {
            List<KeyTree.Node> lacking = new ArrayList<>();
            for (int i = 0; i < cached.length; i++) {
                if (cached[i] == null) {
                    lacking.add(tree.add(refs.get(i)));
                }
            }
            tree.complete(disk);
            int next = 0;
            for (CachedKey hit : cached) {
                CachedKey key = hit == null ? lacking.get(next++).use() : hit;
                results.add(key == null ? missing.apply(lacking.get(next - 1).failure()) : found.apply(key));
            }
        } catch (RuntimeException | Error e) {
            Arrays.stream(cached).filter(Objects::nonNull).forEach(CachedKey::release);
            throw e;
        }
        return results;
    }

    /** A sweep notes the change first, and this looks for one last, so one of the two removes a key that came too late. */
    private CachedKey keep(KeyRef ref, StoredKey stored, long revision) {
        CachedKey key = new CachedKey(ref, stored, revision, isCurrent);
        if (table.offer(key) && (closed || revision != storeRevision.getAsLong())) {
            table.remove(key);
        }
        return key;
    }

    /** Stale keys are never served; this wipes them. */
    public synchronized void dropStale() {
        long now = storeRevision.getAsLong();
        if (closed || now != sweptAt) {
            table.removeIf(key -> closed || key.revision < now);
            sweptAt = now;
        }
    }

    public void close() {
        closed = true;
        dropStale();
    }
}
