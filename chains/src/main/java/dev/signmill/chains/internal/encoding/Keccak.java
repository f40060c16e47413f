package dev.signmill.chains.internal.encoding;

import org.bouncycastle.crypto.digests.KeccakDigest;

/** Keccak-256 as Ethereum has it, with the padding from before SHA-3. An instance makes one hash, on one thread. */
public final class Keccak {
    private final KeccakDigest digest = new KeccakDigest(256);

    public static byte[] hash(byte[] bytes) {
        return hash(bytes, 0, bytes.length);
    }

    public static byte[] hash(byte[] bytes, int offset, int length) {
        return new Keccak().update(bytes, offset, length).finish();
    }

    public Keccak update(byte[] bytes, int offset, int length) {
        digest.update(bytes, offset, length);
        return this;
    }

    public byte[] finish() {
        byte[] hash = new byte[32];
        digest.doFinal(hash, 0);
        return hash;
    }
}
