package dev.signmill.examples;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.Scheme;
import java.nio.file.Path;

final class EmbeddedStore {
    private EmbeddedStore() {}

    static boolean signAndVerify(Path folder, char[] secret, byte[] digest) {
        RecoverableSignature signature = sign(folder, secret, digest);
        try (Passphrase passphrase = Passphrase.of(secret);
                KeyStore store = KeyStore.openReadOnly(folder, passphrase)) {
            return Ecdsa.verify(store.find("hot").orElseThrow().publicKey(), digest, signature);
        }
    }

    private static RecoverableSignature sign(Path folder, char[] secret, byte[] digest) {
        // example begins
        try (Passphrase passphrase = Passphrase.of(secret);
                KeyStore store = KeyStore.create(folder, passphrase)) {
            store.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT);
            try (KeyLease lease = store.lease(KeyRef.of("hot"))) {
                return Ecdsa.sign(lease.key(Scheme.ECDSA), digest);
            }
        }
        // example ends
    }
}
