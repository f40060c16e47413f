package dev.signmill.pipeline.internal.interpret;

import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** The public facts of keys in recent use, so that an address is not hashed for every transaction. Lock-free; no secrets. */
final class SignerKeys {
    private static final int SLOTS = 4096;
    private static final AtomicReferenceArray<SignerKey> RECENT = new AtomicReferenceArray<>(SLOTS);

    private SignerKeys() {}

    /** By identity: each key that the store unseals or derives has a point object of its own, even if two are equal. */
    @SuppressWarnings("ReferenceEquality")
    static SignerKey of(KeyLease lease) {
        NonZeroPoint publicKey = lease.publicKey();
        int slot = System.identityHashCode(publicKey) & (SLOTS - 1);
        SignerKey key = RECENT.get(slot);
        if (key == null || key.publicKey() != publicKey) {
            KeyKind kind = lease.info().kind();
            key = kind == KeyKind.HD
                    ? SignerKey.extended(publicKey, lease.depth(), lease.childNumber())
                    : SignerKey.single(publicKey, kind != KeyKind.UNCOMPRESSED);
            RECENT.setRelease(slot, key);
        }
        return key;
    }
}
