package dev.signmill.crypto;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * BIP-341's tweak, which turns an internal key into the output key of a Taproot address. The Merkle root is that of the
 * script tree, 32 bytes, or null for an output with no scripts (BIP-86). A key-path signature is a {@link Schnorr}
 * signature under the output key.
 */
public final class Taproot {
    private static final byte[] TWEAK_TAG = TaggedHash.prefix("TapTweak");

    private Taproot() {}

    /** The output key. Its x goes in the address, and the parity of its y in a control block. */
    public static NonZeroPoint outputKey(NonZeroPoint internalKey, byte @Nullable [] merkleRoot) {
        return internalKey
                .withEvenY()
                .tweakAdd(tweak(internalKey, root(merkleRoot)))
                .orElseThrow();
    }

    /** A new key, whose public key is the {@linkplain #outputKey output key}. Keep it to sign many times. */
    public static SigningKey tweak(SigningKey internalKey, byte @Nullable [] merkleRoot) {
        return tweak(internalKey, internalKey.publicKey(), root(merkleRoot));
    }

    /** Tweaks and signs within a batch, with 32 bytes of auxiliary randomness, which should be fresh. */
    public static Operation<byte[]> signing(
            SigningKey internalKey, byte[] message, byte[] aux, byte @Nullable [] merkleRoot) {
        return new SchnorrSigning(internalKey, message, aux, root(merkleRoot));
    }

    static SigningKey tweak(SigningKey internalKey, NonZeroPoint publicKey, byte[] root) {
        SigningKey even = new SigningKey(internalKey.secret.negateIf(!publicKey.hasEvenY()));
        SigningKey tweaked = even.tweakAdd(tweak(publicKey, root)).orElseThrow();
        even.wipe();
        return tweaked;
    }

    /** BIP-341 fails for a hash of n or more, or a zero sum. Finding either takes 2^128 tries. */
    private static PublicScalar tweak(NonZeroPoint internalKey, byte[] root) {
        MessageDigest hash = Bytes.sha256();
        hash.update(TWEAK_TAG);
        hash.update(internalKey.toXOnly());
        return Scalar.fromBytes(hash.digest(root)).orElseThrow().markPublic();
    }

    private static byte[] root(byte @Nullable [] merkleRoot) {
        return merkleRoot == null ? new byte[0] : Bytes.copy(merkleRoot, Bytes.SIZE, "a Merkle root");
    }
}
