package dev.signmill.crypto;

import java.security.SecureRandom;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * BIP-340 signatures: 64 bytes, over a message of any length, under the x of a public key.
 *
 * <p>{@code sign} and {@code verify} do one now. The "-ing" methods make operations for an {@link Engine}, which runs
 * many together.
 */
public final class Schnorr {
    static final int SIZE = 2 * Bytes.SIZE;

    private static final SecureRandom RANDOM = new SecureRandom();

    private Schnorr() {}

    /** Signs with fresh auxiliary randomness. */
    public static byte[] sign(SigningKey key, byte[] message) {
        return Engine.shared().run(signing(key, message));
    }

    /** Whether the key, or its negation, signed the message. */
    public static boolean verify(NonZeroPoint publicKey, byte[] message, byte[] signature) {
        return Engine.shared().run(verifying(publicKey, message, signature)).isValid();
    }

    /**
     * Whether every signature is valid, for the key and the message at its index; true for none. This is BIP-340's batch
     * check: for thousands of signatures about twice as fast as a verdict for each, but it does not say which one is
     * bad. A key has 32, 33 or 65 bytes; one that is no point, or a signature that is not 64 bytes, makes it false.
     *
     * @throws IllegalArgumentException if the lists differ in size
     */
    public static boolean verifyAll(List<byte[]> publicKeys, List<byte[]> messages, List<byte[]> signatures) {
        return verifyAll(Engine.shared(), List.copyOf(publicKeys), List.copyOf(messages), List.copyOf(signatures));
    }

    static boolean verifyAll(Engine engine, List<byte[]> publicKeys, List<byte[]> messages, List<byte[]> signatures) {
        if (publicKeys.size() != signatures.size() || messages.size() != signatures.size()) {
            throw new IllegalArgumentException("each signature needs one key and one message, but there are "
                    + publicKeys.size() + " and " + messages.size() + " for " + signatures.size());
        }
        return SchnorrBatchVerifying.verifyAll(
                engine, signatures.size(), i -> verifying(publicKeys.get(i), messages.get(i), signatures.get(i), null));
    }

    /** {@link #sign}, as an operation. The randomness is drawn now. */
    public static Operation<byte[]> signing(SigningKey key, byte[] message) {
        return signing(key, message, freshAux());
    }

    /** Signs with the given 32 bytes of auxiliary randomness. Fixed bytes are safe, but guard less against faults. */
    public static Operation<byte[]> signing(SigningKey key, byte[] message, byte[] aux) {
        return new SchnorrSigning(key, message, aux, null);
    }

    /** {@link #verify}, as an operation. A signature that is not 64 bytes is invalid. */
    public static Operation<Verdict> verifying(NonZeroPoint publicKey, byte[] message, byte[] signature) {
        return new SchnorrVerifying(publicKey.toUncompressed(), message.clone(), signature.clone(), null);
    }

    /** Verifies under a key of 32, 33 or 65 bytes, which is decoded within the batch. */
    public static Operation<Verdict> verifying(byte[] publicKey, byte[] message, byte[] signature) {
        return verifying(publicKey, message, signature, null);
    }

    static SchnorrVerifying verifying(byte[] publicKey, byte[] message, byte[] signature, byte @Nullable [] root) {
        byte[] encoding =
                publicKey.length == Bytes.SIZE ? PointEncoding.ofXOnly(publicKey, 0, false) : publicKey.clone();
        return new SchnorrVerifying(encoding, message.clone(), signature.clone(), root);
    }

    private static byte[] freshAux() {
        byte[] aux = new byte[Bytes.SIZE];
        RANDOM.nextBytes(aux);
        return aux;
    }
}
