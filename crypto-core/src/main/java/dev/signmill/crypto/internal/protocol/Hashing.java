package dev.signmill.crypto.internal.protocol;

import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.TaggedHash;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The BIPs' notation for tagged hashes and what goes into them. */
public final class Hashing {
    private Hashing() {}

    /** hash_tag(part ‖ part ‖ …). */
    public static byte[] hash(String tag, byte[]... parts) {
        return finish(fed(TaggedHash.start(tag), parts));
    }

    /** The same from a {@link TaggedHash#start}, which is left as it is for the next. */
    public static byte[] hash(MessageDigest tag, byte[]... parts) {
        try {
            return finish(fed((MessageDigest) tag.clone(), parts));
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("this Java runtime's SHA-256 cannot be copied", e);
        }
    }

    /** With no tag. */
    public static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** A tagged hash modulo n, as a secret. */
    public static Scalar scalar(String tag, byte[]... parts) {
        return Scalar.fromHash(fed(TaggedHash.start(tag), parts));
    }

    /** Big-endian. */
    public static byte[] fourBytes(int value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
    }

    /** Big-endian. */
    public static byte[] eightBytes(long value) {
        return ByteBuffer.allocate(Long.BYTES).putLong(value).array();
    }

    public static byte[] concat(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }

    public static byte[] requireLength(byte[] bytes, int length, String what) {
        if (bytes.length != length) {
            throw new IllegalArgumentException(what + " must be " + length + " bytes, not " + bytes.length);
        }
        return bytes;
    }

    private static byte[] finish(MessageDigest digest) {
        byte[] hash = digest.digest();
        // The JDK keeps the last block and state until then.
        digest.reset();
        return hash;
    }

    private static MessageDigest fed(MessageDigest digest, byte[]... parts) {
        for (byte[] part : parts) {
            digest.update(part);
        }
        return digest;
    }
}
