package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import org.jspecify.annotations.Nullable;

/**
 * BIP-341's tweak, which turns an internal key into the output key of a Taproot address. The Merkle root is that of the
 * script tree, 32 bytes, or null for an output with no scripts (BIP-86). A key-path signature is a {@link Schnorr}
 * signature under the output key.
 */
public final class Taproot {
    private Taproot() {}

    /** The output key. Its x goes in the address, and the parity of its y in a control block. */
    public static NonZeroPoint outputKey(NonZeroPoint internalKey, byte @Nullable [] merkleRoot) {
        return internalKey
                .withEvenY()
                .tweakAdd(tweak(internalKey, root(merkleRoot)))
                .orElseThrow();
    }

    /** A new key, whose public key is the {@linkplain #outputKey output key}. */
    public static SigningKey tweak(SigningKey internalKey, byte @Nullable [] merkleRoot) {
        NonZeroPoint publicKey = internalKey.publicKey();
        PublicScalar tweak = tweak(publicKey, root(merkleRoot));
        SigningKey even = new SigningKey(internalKey.secret.negateIf(!publicKey.hasEvenY()));
        try {
            return even.tweakAdd(tweak).orElseThrow();
        } finally {
            even.wipe();
        }
    }

    /**
     * Tweaks and signs within a batch, with 32 bytes of auxiliary randomness, which should be fresh. Until it is wiped,
     * the key remembers its tweak for no scripts and for the last Merkle root, and signs with those at the plain rate.
     */
    public static Operation<byte[]> signing(
            SigningKey internalKey, byte[] message, byte[] aux, byte @Nullable [] merkleRoot) {
        return new SchnorrSigning(internalKey, message, aux, root(merkleRoot));
    }

    /** Verifies under the output key of an internal key of 32, 33 or 65 bytes, which is tweaked within the batch. */
    public static Operation<Verdict> verifying(
            byte[] internalKey, byte[] message, byte[] signature, byte @Nullable [] merkleRoot) {
        return Schnorr.verifying(internalKey, message, signature, root(merkleRoot));
    }

    /** BIP-341 fails if the key and this cancel. Finding such a key takes 2^128 tries. */
    private static PublicScalar tweak(NonZeroPoint internalKey, byte[] root) {
        Sha256 sha256 = new Sha256(Bytes.sha256());
        sha256.requireKnownAnswer();
        ScalarLimbs t =
                TaprootTweaking.hash(sha256, new ScalarLimbs(), internalKey.toXOnly(), root, new byte[Bytes.SIZE]);
        sha256.requireKnownAnswer();
        return (PublicScalar) ScalarValue.of(t, true, true);
    }

    private static byte[] root(byte @Nullable [] merkleRoot) {
        return merkleRoot == null ? new byte[0] : Bytes.copy(merkleRoot, Bytes.SIZE, "a Merkle root");
    }
}
