package dev.signmill.chains.internal.signing;

import org.jspecify.annotations.Nullable;

/**
 * One signature to make, over 32 bytes.
 *
 * @param merkleRoot only for {@link Method#TAPROOT}, and null there if the output has no scripts
 */
@SuppressWarnings("ArrayRecordComponent")
public record SignatureNeed(HdPath path, Method method, byte[] digest, byte @Nullable [] merkleRoot) {
    public enum Method {
        /** RFC 6979, with a low S. */
        ECDSA,
        /** BIP-340 under the untweaked key. */
        SCHNORR,
        /** BIP-340 under the key with BIP-341's tweak. */
        TAPROOT
    }

    /** Plain ECDSA by the key itself. */
    public static SignatureNeed ecdsa(byte[] digest) {
        return new SignatureNeed(HdPath.EMPTY, Method.ECDSA, digest, null);
    }
}
