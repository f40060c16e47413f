package dev.signmill.chains.internal.bitcoin.finalizing;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Gathers signatures, to verify them in one batch. An answer can be read after {@link #run}. One thread at a time. */
public final class SignatureChecks {
    private final List<Operation<Verdict>> waiting = new ArrayList<>();
    private List<Verdict> verdicts = List.of();

    /**
     * For a signature as a PSBT holds it, whose hash type the caller has checked. A key of 32 bytes means BIP-340; any
     * other, ECDSA in strict DER with a low S.
     */
    public BooleanSupplier add(byte[] publicKey, byte[] digest, byte[] signature) {
        int index = waiting.size();
        if (publicKey.length == 32) {
            waiting.add(Schnorr.verifying(publicKey, digest, Arrays.copyOf(signature, 64)));
        } else {
            EcdsaSignature decoded = EcdsaSignature.fromDer(Arrays.copyOf(signature, signature.length - 1))
                    .orElse(null);
            if (decoded == null) {
                return () -> false;
            }
            waiting.add(Ecdsa.verifying(publicKey, digest, decoded));
        }
        return () -> verdicts.get(index).isValid();
    }

    public void run() {
        verdicts = Engine.shared().run(waiting);
    }
}
