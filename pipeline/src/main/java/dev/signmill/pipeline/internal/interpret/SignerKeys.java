package dev.signmill.pipeline.internal.interpret;

import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** The public facts of keys in recent use, so that an address is not hashed for every transaction. Lock-free; no secrets. */
final class SignerKeys {
    /** In pairs: a key may be in either slot of its pair. */
    private static final int SLOTS = 16_384;

    private static final AtomicReferenceArray<SignerKey> RECENT = new AtomicReferenceArray<>(SLOTS);

    private SignerKeys() {}

    /** Computes in the lanes the public keys of new HD children, which would else be computed one by one. */
    static void learnPublicKeys(List<KeyLease> leases) {
        List<Operation<NonZeroPoint>> operations = new ArrayList<>(leases.size());
        for (KeyLease lease : leases) {
            try {
                operations.add(lease.derivingPublicKey());
            } catch (StoreException | IllegalStateException noKey) {
                // Its job fails when it asks for the key.
            }
        }
        try {
            Engine.shared().run(operations);
        } catch (IllegalStateException damaged) {
            // Likewise, so that only the job at fault fails.
        }
    }

    /** By identity: each key that the store unseals or derives has a point object of its own, even if two are equal. */
    @SuppressWarnings("ReferenceEquality")
    static SignerKey of(KeyLease lease) {
        NonZeroPoint publicKey = lease.publicKey();
        int slot = System.identityHashCode(publicKey) & (SLOTS - 1);
        SignerKey key = RECENT.get(slot);
        if (key != null && key.publicKey() != publicKey) {
            slot ^= 1;
            key = RECENT.get(slot);
        }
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
