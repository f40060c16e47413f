package dev.signmill.crypto;

import dev.signmill.crypto.KeyAgreement.Form;

/**
 * Diffie–Hellman key agreement, in constant time. The caller wipes the bytes that come back.
 *
 * <p>{@code sharedSecret} and {@code sharedX} do one now. The "-ing" methods make operations for an {@link Engine},
 * which runs many together.
 */
public final class Ecdh {
    private Ecdh() {}

    /** The SHA-256 of the shared point's compressed encoding, as libsecp256k1 gives by default. */
    public static byte[] sharedSecret(SigningKey key, NonZeroPoint theirPublicKey) {
        return Engine.shared().run(agreeing(key, theirPublicKey));
    }

    /** The shared point's x, as JCA's "ECDH" and OpenSSL give. It is not uniform: pass it through a KDF. */
    public static byte[] sharedX(SigningKey key, NonZeroPoint theirPublicKey) {
        return Engine.shared().run(new KeyAgreement(key, theirPublicKey, Form.X));
    }

    /** {@link #sharedSecret}, as an operation. */
    public static Operation<byte[]> agreeing(SigningKey key, NonZeroPoint theirPublicKey) {
        return new KeyAgreement(key, theirPublicKey, Form.HASH);
    }

    /**
     * The shared point itself, compressed: 33 bytes, of which the last 32 are {@link #sharedX}. It is no {@link Point},
     * as that could not be wiped.
     */
    public static Operation<byte[]> agreeingOnPoint(SigningKey key, NonZeroPoint theirPublicKey) {
        return new KeyAgreement(key, theirPublicKey, Form.POINT);
    }
}
