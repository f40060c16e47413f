package dev.signmill.pipeline;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.musig.AggregateKey;
import dev.signmill.crypto.musig.MusigSession;
import dev.signmill.crypto.musig.SecretNonce;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.OptionalInt;

/** A stored key's share of a MuSig2 signature. The nonce is touched only in the compute stage, so after the policy's verdict. */
record PartialSigning(MusigSession session, SecretNonce nonce) {
    /** What a session holds for each signer: three points and a scalar. */
    private static final int BYTES_FOR_EACH_SIGNER = 1_500;

    Scheme scheme() {
        return session.key().tweaks() == AggregateKey.Tweaks.TAPROOT ? Scheme.TAPROOT : Scheme.SCHNORR;
    }

    NonZeroPoint aggregateKey() {
        return session.key().publicKey();
    }

    int size() {
        return (int) Math.min(
                Payload.MAX_BYTES,
                (long) BYTES_FOR_EACH_SIGNER * session.key().signers().size());
    }

    /**
     * With a free tweak, a caller who is also a signer could make the aggregate key the stored key's own Taproot key, or its HD
     * sibling, and so sign by a scheme or at a path that is forbidden.
     */
    void requireNoFreeTweak() {
        Refusal.require(
                session.key().tweaks() != AggregateKey.Tweaks.OTHER,
                "a stored key signs under an aggregate key with no tweak, or with the Taproot tweak alone; "
                        + "for more addresses, aggregate the signers' HD children");
    }

    /** The batch computes the public key, which a new HD child lacks. */
    Step<?> step(SignRequest request, KeyLease lease) {
        SigningKey signer = lease.key(scheme());
        return new Step<>(
                signer.derivingPublicKey(),
                publicKey -> new Result.Signed(request, signed(signer, publicKey), OptionalInt.empty(), null));
    }

    private byte[] signed(SigningKey signer, NonZeroPoint publicKey) {
        byte[] partial;
        try {
            partial = session.sign(signer, nonce);
        } catch (IllegalArgumentException | SecretNonce.SpentException misfit) {
            throw Refusal.bad(String.valueOf(misfit.getMessage()));
        }
        for (int place = 0; place < session.key().signers().size(); place++) {
            if (session.key().signers().get(place).equals(publicKey)
                    && session.verify(place, nonce.publicNonce(), partial)) {
                return partial;
            }
        }
        throw new IllegalStateException("a new partial signature does not verify");
    }
}
