package dev.signmill.keystore.internal.cache;

import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.keystore.internal.records.StoredKey;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** An unsealed key that counts its users, the cache among them, and is wiped when the last one lets go. Lock-free. */
public final class CachedKey {
    private static final AtomicIntegerFieldUpdater<CachedKey> USERS =
            AtomicIntegerFieldUpdater.newUpdater(CachedKey.class, "users");

    public final StoredKey key;

    // What each request reads is kept here, not behind other objects: with many keys, each of those is a cache miss.
    final String name;
    final KeyPath path;
    private final SigningKey signer;
    private final KeyPolicy policy;
    private final boolean enabled;

    /** The store's revision from before the key was read. */
    final long revision;

    /** Whether it was asked for since eviction last passed it. Only a hint, so races do no harm. */
    boolean wanted;

    private final LongPredicate isCurrent;
    private volatile int users = 1;

    /** Its maker is its first user. */
    CachedKey(KeyRef ref, StoredKey key, long revision, LongPredicate isCurrent) {
        name = ref.name();
        path = ref.path();
        signer = key.key();
        policy = key.info().policy();
        enabled = key.info().isEnabled();
        this.key = key;
        this.revision = revision;
        this.isCurrent = isCurrent;
    }

    /** Null if it is disabled, or its policy forbids the scheme. */
    public @Nullable SigningKey signerFor(Scheme scheme) {
        return enabled && policy.schemes().contains(scheme) ? signer : null;
    }

    public boolean isCurrent() {
        return isCurrent.test(revision);
    }

    /** False if it has been wiped. */
    boolean retain() {
        for (int now = users; now > 0; now = users) {
            if (USERS.compareAndSet(this, now, now + 1)) {
                return true;
            }
        }
        return false;
    }

    public void release() {
        if (USERS.decrementAndGet(this) == 0) {
            key.wipe();
        }
    }
}
