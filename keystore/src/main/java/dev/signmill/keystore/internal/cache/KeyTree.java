package dev.signmill.keystore.internal.cache;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.sealing.HmacSha512;
import dev.signmill.keystore.internal.state.RowReader;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.keystore.internal.values.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one batch needs and the cache lacks, each with its parents up to one that is cached or stored. Each is read or derived once,
 * a level at a time, so that the parents' public keys share the lanes. One thread.
 */
final class KeyTree implements AutoCloseable {
    /** A key, or the reason why there is none; or neither, if it was not to be read from the disk. */
    static final class Node {
        private final KeyRef ref;
        private @Nullable Node parent;
        private @Nullable CachedKey key;
        private @Nullable RuntimeException failure;

        /** A child that is not vouched for yet. */
        private @Nullable StoredKey derived;

        private Node(KeyRef ref, @Nullable CachedKey key) {
            this.ref = ref;
            this.key = key;
        }

        /** One more use of the key. */
        @Nullable
        CachedKey use() {
            return key != null && key.retain() ? key : null;
        }

        @Nullable
        RuntimeException failure() {
            return failure;
        }
    }

    private final Function<KeyRef, @Nullable CachedKey> cached;
    private final BiFunction<KeyRef, StoredKey, CachedKey> keep;

    /** Each holds one use of its key, until this closes. */
    private final Map<KeyRef, Node> nodes = new HashMap<>();

    /** Those that the cache lacked, by the length of their path. */
    private final List<List<Node>> levels = new ArrayList<>();

    KeyTree(Function<KeyRef, @Nullable CachedKey> cached, BiFunction<KeyRef, StoredKey, CachedKey> keep) {
        this.cached = cached;
        this.keep = keep;
    }

    /** For a key that the cache lacks. */
    Node add(KeyRef ref) {
        return nodeOf(ref, false);
    }

    /** Without a disk, stored keys that are not cached stay missing, and so do their children. */
    void complete(@Nullable RowReader disk) {
        if (disk != null) {
            load(disk);
        }
        derive();
    }

    private Node nodeOf(KeyRef ref, boolean mayBeCached) {
        Node node = nodes.get(ref);
        if (node == null) {
            node = new Node(ref, mayBeCached ? cached.apply(ref) : null);
            nodes.put(ref, node);
            if (node.key == null) {
                int depth = ref.path().length();
                level(depth).add(node);
                node.parent =
                        depth == 0 ? null : nodeOf(new KeyRef(ref.name(), Values.ACCESS.parent(ref.path())), true);
            }
        }
        return node;
    }

    private List<Node> level(int depth) {
        while (levels.size() <= depth) {
            levels.add(new ArrayList<>());
        }
        return levels.get(depth);
    }

    private void load(RowReader disk) {
        List<Node> roots = level(0);
        if (roots.size() > 1) {
            try {
                disk.loadSound(
                        roots.stream().map(node -> node.ref.name()).toList(),
                        (key, i) -> roots.get(i).key = keep.apply(roots.get(i).ref, key));
            } catch (StoreException unreadable) {
                roots.forEach(node -> node.failure = unreadable);
                return;
            }
        }
        for (Node node : roots) {
            try {
                node.key = node.key == null ? keep.apply(node.ref, disk.loadOrThrow(node.ref.name())) : node.key;
            } catch (StoreException refused) {
                node.failure = refused;
            }
        }
    }

    private void derive() {
        if (levels.size() < 2) {
            return;
        }
        try (HmacSha512 hmac = new HmacSha512()) {
            for (List<Node> level : levels.subList(1, levels.size())) {
                learnPublicKeys(level);
                level.forEach(node -> derive(node, Objects.requireNonNull(node.parent), hmac));
                hmac.requireKnownAnswer();
                level.forEach(this::keepDerived);
            }
        }
    }

    private static void learnPublicKeys(List<Node> children) {
        try {
            Engine.shared()
                    .run(children.stream()
                            .map(child -> Objects.requireNonNull(child.parent).key)
                            .filter(Objects::nonNull)
                            .distinct()
                            .map(parent -> parent.key.key().derivingPublicKey())
                            .toList());
        } catch (IllegalStateException damaged) {
            // Each child now asks its own parent, so that only those at fault fail.
        }
    }

    private void derive(Node node, Node parent, HmacSha512 hmac) {
        if (parent.key == null) {
            node.failure = parent.failure;
            return;
        }
        StoredKey above = parent.key.key;
        KeyPath path = node.ref.path();
        try {
            ExtendedKey child = Values.ACCESS.child(extended(above), Values.ACCESS.step(path, path.length() - 1), hmac);
            node.derived = new StoredKey(above.info(), child.key(), child);
        } catch (IllegalArgumentException tooDeep) {
            node.failure = Failures.of(Reason.NOT_PERMITTED, String.valueOf(tooDeep.getMessage()));
        } catch (StoreException | IllegalStateException refused) {
            node.failure = refused;
        }
    }

    private void keepDerived(Node node) {
        if (node.derived != null) {
            node.key = keep.apply(node.ref, node.derived);
            node.derived = null;
        }
    }

    private static ExtendedKey extended(StoredKey parent) {
        ExtendedKey extended = parent.extended();
        if (extended == null) {
            throw Failures.of(
                    Reason.NOT_PERMITTED,
                    "key " + KeyNames.quoted(parent.info().name()) + " is not an HD key, so it takes no path");
        }
        return extended;
    }

    @Override
    public void close() {
        for (Node node : nodes.values()) {
            if (node.key != null) {
                node.key.release();
            } else if (node.derived != null) {
                node.derived.wipe();
            }
        }
    }
}
