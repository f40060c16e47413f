package dev.signmill.crypto.musig;

import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Both rounds at once, from the one signer who has every other nonce already: BIP-327's DeterministicSign. That signer keeps
 * no state and needs no randomness. Immutable.
 */
public final class LastContribution {
    private final byte[] publicNonce;
    private final byte[] partialSignature;

    private LastContribution(byte[] publicNonce, byte[] partialSignature) {
        this.publicNonce = publicNonce;
        this.partialSignature = partialSignature;
    }

    /**
     * Signs in constant time, and verifies the result.
     *
     * @param othersNonce {@link MusigSession#aggregateNonces} of all the other signers
     * @param aux 32 fresh random bytes, which guard against faults and side channels, or null
     * @throws InvalidContributionException if the others' nonce is malformed
     * @throws IllegalArgumentException if the key is not among the signers
     */
    public static LastContribution sign(
            SigningKey signer, AggregateKey key, byte[] othersNonce, byte[] message, byte @Nullable [] aux) {
        // Copies, read once: were the message to change between nonce and challenge, one nonce would sign two.
        byte[] text = message.clone();
        NoncePair others = NoncePair.decode(List.of(othersNonce))
                .get(0)
                .orElseThrow(() -> new InvalidContributionException("the others' nonce " + NoncePair.MALFORMED));
        try (SecretNonce nonce = nonceFor(signer, key, others, text, aux)) {
            byte[] partial = session(key, nonce, others, text).sign(signer, nonce);
            // In a session of its own: a fault in b or e would pass in the first, and this nonce can come again.
            if (!session(key, nonce, others, text)
                    .verify(key.signers().indexOf(nonce.signer), nonce.publicNonce(), partial)) {
                throw new ArithmeticFault("a new partial signature does not verify");
            }
            return new LastContribution(nonce.publicNonce(), partial);
        }
    }

    /** The 66 bytes that the others need for their sessions. */
    public byte[] publicNonce() {
        return publicNonce.clone();
    }

    /** 32 bytes. */
    public byte[] partialSignature() {
        return partialSignature.clone();
    }

    private static MusigSession session(AggregateKey key, SecretNonce own, NoncePair others, byte[] message) {
        return new MusigSession(key, List.of(), NoncePair.sum(List.of(own.points, others)), message);
    }

    private static SecretNonce nonceFor(
            SigningKey signer, AggregateKey key, NoncePair others, byte[] message, byte @Nullable [] aux) {
        try (Temporaries secret = new Temporaries()) {
            byte[] seed = SecretNonce.masked(
                    signer, aux == null ? null : Hashing.requireLength(aux, 32, "the auxiliary randomness"), secret);
            return new SecretNonce(
                    signer.publicKey(),
                    i -> Hashing.scalar(
                            "MuSig/deterministic/nonce",
                            seed,
                            others.toBytes(),
                            key.publicKey().toXOnly(),
                            Hashing.eightBytes(message.length),
                            message,
                            new byte[] {(byte) i}));
        }
    }
}
