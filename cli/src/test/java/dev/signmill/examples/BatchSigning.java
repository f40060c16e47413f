package dev.signmill.examples;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.SigningKey;
import java.security.SecureRandom;
import java.util.List;

final class BatchSigning {
    private BatchSigning() {}

    static boolean signAll(List<byte[]> digests) {
        // example begins
        SigningKey key = SigningKey.random(new SecureRandom());
        var signings =
                digests.stream().map(digest -> Ecdsa.signing(key, digest)).toList();
        List<RecoverableSignature> signatures = Engine.shared().run(signings);

        boolean valid = Ecdsa.verify(key.publicKey(), digests.get(0), signatures.get(0));
        key.wipe();
        // example ends
        return valid;
    }
}
