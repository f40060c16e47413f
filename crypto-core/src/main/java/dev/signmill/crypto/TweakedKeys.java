package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The Taproot keys that one internal key remembers: the one for no scripts, and the one for the last Merkle root.
 * Thread-safe, with no locks: whoever takes an entry out wipes it, and a reader that meets a wiped one computes it anew.
 */
final class TweakedKeys {
    private static final int NO_SCRIPTS = 0;
    private static final int LAST_ROOT = 1;

    /** The root is null for no scripts. */
    record Entry(@Nullable CheckedBytes root, Scalar secret, NonZeroPoint outputKey) {}

    private final AtomicReferenceArray<@Nullable Entry> entries = new AtomicReferenceArray<>(2);

    /** The output key for this root, with its secret put in the limbs; or null, if it is not remembered. */
    @Nullable
    NonZeroPoint read(byte[] root, ScalarLimbs secret, byte[] scratch) {
        Entry entry = entries.get(root.length == 0 ? NO_SCRIPTS : LAST_ROOT);
        if (entry == null || (entry.root != null && !Arrays.equals(root, entry.root.copyTo(scratch)))) {
            return null;
        }
        return ScalarValue.readUnlessWiped(entry.secret, secret) ? entry.outputKey : null;
    }

    void put(Entry entry) {
        replace(entry.root == null ? NO_SCRIPTS : LAST_ROOT, entry);
    }

    void wipe() {
        replace(NO_SCRIPTS, null);
        replace(LAST_ROOT, null);
    }

    private void replace(int slot, @Nullable Entry entry) {
        Entry old = entries.getAndSet(slot, entry);
        if (old != null) {
            old.secret.wipe();
        }
    }
}
