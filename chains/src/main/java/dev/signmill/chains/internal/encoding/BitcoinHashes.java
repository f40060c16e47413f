package dev.signmill.chains.internal.encoding;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;

/** Bitcoin's hashes over one reused SHA-256. One thread at a time. */
public final class BitcoinHashes {
    private final MessageDigest sha256 = newSha256();

    public static MessageDigest newSha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** A hash that goes on from where this one stands. */
    public static MessageDigest fork(MessageDigest midstate) {
        try {
            return (MessageDigest) midstate.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("this Java runtime's SHA-256 cannot be copied", e);
        }
    }

    public byte[] sha256(byte[] bytes) {
        return sha256.digest(bytes);
    }

    public byte[] sha256Twice(byte[] bytes) {
        return sha256(sha256(bytes));
    }

    /** RIPEMD-160 of SHA-256. */
    public byte[] hash160(byte[] bytes) {
        RIPEMD160Digest ripemd = new RIPEMD160Digest();
        ripemd.update(sha256(bytes), 0, 32);
        byte[] hash = new byte[20];
        ripemd.doFinal(hash, 0);
        return hash;
    }
}
