package dev.signmill.chains.internal.encoding;

import org.bouncycastle.crypto.digests.KeccakDigest;

/** Keccak-256 as Ethereum has it, with the padding from before SHA-3. */
public final class Keccak {
    private Keccak() {}

    public static byte[] hash(byte[] bytes) {
        return hash(bytes, 0, bytes.length);
    }

    public static byte[] hash(byte[] bytes, int offset, int length) {
        KeccakDigest digest = new KeccakDigest(256);
        digest.update(bytes, offset, length);
        byte[] hash = new byte[32];
        digest.doFinal(hash, 0);
        return hash;
    }
}
