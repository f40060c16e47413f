package dev.signmill.crypto;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/** Small chores on byte arrays. */
final class Bytes {
    /** The size of a scalar, a coordinate and a digest. */
    static final int SIZE = 32;

    private Bytes() {}

    static byte[] require(byte[] bytes, int length, String what) {
        if (bytes.length != length) {
            throw new IllegalArgumentException(what + " must be " + length + " bytes, not " + bytes.length);
        }
        return bytes;
    }

    static byte[] copy(byte[] bytes, int length, String what) {
        return require(bytes, length, what).clone();
    }

    static void wipe(byte[] bytes) {
        Arrays.fill(bytes, (byte) 0);
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
