package dev.signmill.keystore;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.cache.CachedKey;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.values.KeyNames;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The use of an unsealed key, which stays unwiped until this is closed. Hold it briefly. No method reads the disk or
 * waits on a lock, and any thread may call them.
 *
 * <p>If {@link KeyStore#leaseAll} could not get the key, the lease still exists, and {@link #info}, {@link #key} and {@link #publicKey} throw
 * the reason. So one bad key does not fail a bulk call.
 */
public final class KeyLease implements AutoCloseable {
    private final @Nullable CachedKey entry;
    private final @Nullable RuntimeException failure;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Takes over one use of the entry. */
    KeyLease(CachedKey entry) {
        this.entry = entry;
        failure = null;
    }

    KeyLease(RuntimeException failure) {
        entry = null;
        this.failure = failure;
    }

    /** The facts of the stored key; for a child, of the HD key above it. */
    public KeyInfo info() {
        return stored().info();
    }

    /** The public key; for a child, the child's. A disabled key has one too. */
    public NonZeroPoint publicKey() {
        return stored().key().publicKey();
    }

    /** {@link #publicKey}, for a batch: that of a new child has yet to be computed. Run it before this is closed. */
    public Operation<NonZeroPoint> derivingPublicKey() {
        return stored().key().derivingPublicKey();
    }

    /** BIP-32's depth of the key or child: 0 for a master key, and for a key that is not HD. */
    public int depth() {
        ExtendedKey extended = stored().extended();
        return extended == null ? 0 : extended.depth();
    }

    /** BIP-32's child number, with the top bit set if it is hardened: 0 where the {@link #depth} is. */
    public int childNumber() {
        ExtendedKey extended = stored().extended();
        return extended == null ? 0 : extended.childNumber();
    }

    /**
     * The key, to sign with in the given scheme. Neither keep it nor wipe it: it is the cache's own. Its secret can be
     * read whatever the policy says of export, which guards the store's methods and not code in this process.
     *
     * @throws StoreException if it is disabled, or its policy forbids the scheme
     */
    public SigningKey key(Scheme scheme) {
        SigningKey signer = held().signerFor(scheme);
        if (signer != null) {
            return signer;
        }
        KeyInfo info = info();
        String key = "key " + KeyNames.quoted(info.name());
        throw info.isEnabled()
                ? new StoreException(
                        Reason.NOT_PERMITTED,
                        key + " may not sign with " + scheme + ", only with "
                                + info.policy().schemes())
                : new StoreException(Reason.KEY_DISABLED, key + " is disabled");
    }

    /** False once the key may have been disabled or deleted since this was taken; take a new lease then. */
    public boolean isCurrent() {
        return entry == null || entry.isCurrent();
    }

    StoredKey stored() {
        return held().key;
    }

    private CachedKey held() {
        if (entry == null) {
            throw Objects.requireNonNull(failure);
        }
        if (closed.get()) {
            throw new IllegalStateException("this lease is closed");
        }
        return entry;
    }

    @Override
    public void close() {
        if (entry != null && closed.compareAndSet(false, true)) {
            entry.release();
        }
    }
}
