package dev.signmill.pipeline.internal.interpret;

import dev.signmill.chains.internal.signing.SignatureNeed.Method;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.keystore.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The public facts of keys in recent use, so that an address is not hashed for every transaction. Lock-free; no secrets. */
final class SignerKeys {
    /** The store makes a new {@link KeyInfo} each time it unseals a key, so that very object and a path mean one key. */
    private record Entry(KeyInfo stored, KeyPath path, SignerKey key) {
        @SuppressWarnings("ReferenceEquality")
        boolean isFor(KeyRef ref, KeyLease lease) {
            return stored == lease.info() && path.equals(ref.path());
        }
    }

    /** In pairs: a key may be in either slot of its pair. */
    private static final int SLOTS = 16_384;

    private static final AtomicReferenceArray<@Nullable Entry> RECENT = new AtomicReferenceArray<>(SLOTS);

    private SignerKeys() {}

    /** Computes in the lanes the public keys of keys that are new in memory, which would else be computed one by one. */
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

    /** Null if it is not in recent use. It throws if the lease has no key. */
    static @Nullable SignerKey find(KeyRef ref, KeyLease lease) {
        int slot = slotOf(ref);
        for (int way = 0; way < 2; way++) {
            Entry entry = RECENT.get(slot + way);
            if (entry != null && entry.isFor(ref, lease)) {
                return entry.key;
            }
        }
        return null;
    }

    static SignerKey findOrAdd(KeyRef ref, KeyLease lease) {
        SignerKey key = find(ref, lease);
        return key == null ? add(ref, lease) : key;
    }

    /** The older entry of the pair makes way. Threads may race: an entry that is lost is made again. */
    private static SignerKey add(KeyRef ref, KeyLease lease) {
        KeyKind kind = lease.info().kind();
        SignerKey whole = kind == KeyKind.HD
                ? SignerKey.extended(lease.publicKey(), lease.depth(), lease.childNumber())
                : SignerKey.single(lease.publicKey(), kind != KeyKind.UNCOMPRESSED);
        Set<Scheme> schemes = lease.info().policy().schemes();
        SignerKey key = schemes.equals(KeyPolicy.DEFAULT.schemes()) ? whole : whole.limitedTo(methodsOf(schemes));
        int slot = slotOf(ref);
        RECENT.setRelease(slot + 1, RECENT.getAndSet(slot, new Entry(lease.info(), ref.path(), key)));
        return key;
    }

    private static Set<Method> methodsOf(Set<Scheme> schemes) {
        return schemes.stream()
                .map(scheme -> switch (scheme) {
                    case ECDSA -> Method.ECDSA;
                    case SCHNORR -> Method.SCHNORR;
                    case TAPROOT -> Method.TAPROOT;
                })
                .collect(Collectors.toSet());
    }

    private static int slotOf(KeyRef ref) {
        return ((ref.hashCode() * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(SLOTS - 1)) & ~1;
    }
}
