package dev.signmill.pipeline.internal.keys;

import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The store, which is opened when a request first names a key. Thread-safe. */
public final class StoreSource {
    private final @Nullable Supplier<KeyStore> opener;
    private volatile @Nullable KeyStore store;

    /** Opening takes half a second, or asks a KMS: after a failure, requests fail at once for a second. */
    private @Nullable Refusal failure;

    private long failedAt;

    public StoreSource(@Nullable Supplier<KeyStore> opener) {
        this.opener = opener;
    }

    /** Lock-free. */
    @Nullable
    KeyStore ifOpen() {
        return store;
    }

    /** Lock-free. Only for the children of keys that came from it, so it is open. */
    public List<Optional<KeyLease>> leaseChildren(List<KeyRef> children) {
        return Objects.requireNonNull(store).leaseAllIfCached(children);
    }

    /** It may block. */
    synchronized KeyStore open() {
        KeyStore open = store;
        if (open != null) {
            return open;
        }
        if (opener == null) {
            throw new Refusal(Refusal.Reason.NO_STORE, "this pipeline has no key store, so it takes no key names");
        }
        if (failure != null && System.nanoTime() - failedAt < TimeUnit.SECONDS.toNanos(1)) {
            throw failure;
        }
        try {
            open = opener.get();
        } catch (RuntimeException e) {
            failure = new Refusal(Refusal.Reason.STORE_UNOPENED, "the key store cannot be opened: " + e.getMessage());
            failedAt = System.nanoTime();
            throw failure;
        }
        store = open;
        return open;
    }
}
