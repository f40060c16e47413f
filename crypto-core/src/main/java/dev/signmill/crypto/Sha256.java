package dev.signmill.crypto;

import java.security.DigestException;
import java.security.MessageDigest;

/** A reused SHA-256 that writes into the caller's arrays. One thread at a time. */
final class Sha256 {
    private final MessageDigest digest = Bytes.sha256();

    Sha256 add(byte[] bytes) {
        return add(bytes, 0, bytes.length);
    }

    Sha256 add(byte[] bytes, int offset, int length) {
        digest.update(bytes, offset, length);
        return this;
    }

    void finish(byte[] out, int offset) {
        try {
            digest.digest(out, offset, Bytes.SIZE);
        } catch (DigestException e) {
            throw new IllegalStateException("SHA-256 gives 32 bytes", e);
        }
    }

    /** The JDK keeps the last block and state until it is reset. */
    void wipe() {
        digest.reset();
    }
}
