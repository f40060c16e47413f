package dev.signmill.crypto;

import java.util.Optional;

/**
 * ECDSA as Bitcoin and Ethereum use it: RFC 6979 nonces and a low S, byte for byte as libsecp256k1. A digest is exactly
 * 32 bytes and is signed as it is; hashing the message is the caller's part.
 *
 * <p>{@code sign}, {@code verify} and {@code recover} do one now. The "-ing" methods make operations for an {@link
 * Engine}, which runs many together.
 */
public final class Ecdsa {
    private Ecdsa() {}

    /** Signs a digest. */
    public static RecoverableSignature sign(SigningKey key, byte[] digest) {
        return Engine.shared().run(signing(key, digest));
    }

    /** Whether the key signed the digest, with a low S. To accept a high S, pass {@code signature.withLowS()}. */
    public static boolean verify(NonZeroPoint publicKey, byte[] digest, EcdsaSignature signature) {
        return Engine.shared().run(verifying(publicKey, digest, signature)).isValid();
    }

    /** The one key under which the signature fits the digest, if there is one. A high S is accepted. */
    public static Optional<NonZeroPoint> recover(byte[] digest, RecoverableSignature signature) {
        return Engine.shared().run(recovering(digest, signature));
    }

    /** {@link #sign}, as an operation. */
    public static Operation<RecoverableSignature> signing(SigningKey key, byte[] digest) {
        return new EcdsaSigning(key, copy(digest), EcdsaSigning.NO_EXTRA_DATA, false);
    }

    /** Signs with 32 bytes of extra data mixed into the nonce (RFC 6979, section 3.6). */
    public static Operation<RecoverableSignature> signing(SigningKey key, byte[] digest, byte[] aux) {
        return new EcdsaSigning(key, copy(digest), Bytes.copy(aux, Bytes.SIZE, "the extra data"), false);
    }

    /** Signs again and again until r is below 2^255, as Bitcoin Core does to save a byte of DER: twice, on average. */
    public static Operation<RecoverableSignature> signingLowR(SigningKey key, byte[] digest) {
        return new EcdsaSigning(key, copy(digest), EcdsaSigning.NO_EXTRA_DATA, true);
    }

    /** {@link #verify}, as an operation that gives the reason for a no. */
    public static Operation<Verdict> verifying(NonZeroPoint publicKey, byte[] digest, EcdsaSignature signature) {
        return new EcdsaVerifying(publicKey.toUncompressed(), copy(digest), signature);
    }

    /** Verifies under a key of 33 or 65 bytes, which is decoded within the batch. */
    public static Operation<Verdict> verifying(byte[] publicKey, byte[] digest, EcdsaSignature signature) {
        return new EcdsaVerifying(publicKey.clone(), copy(digest), signature);
    }

    /** {@link #recover}, as an operation. */
    public static Operation<Optional<NonZeroPoint>> recovering(byte[] digest, RecoverableSignature signature) {
        return new EcdsaRecovering(copy(digest), signature);
    }

    private static byte[] copy(byte[] digest) {
        return Bytes.copy(digest, Bytes.SIZE, "a digest");
    }
}
