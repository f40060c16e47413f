package dev.signmill.crypto.internal.protocol;

import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.TaggedHash;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** The BIPs' notation for tagged hashes and what goes into them. */
public final class Hashing {
    private Hashing() {}

    /** hash_tag(part ‖ part ‖ …). */
    public static byte[] hash(String tag, byte[]... parts) {
        MessageDigest digest = fed(tag, parts);
        byte[] hash = digest.digest();
        // The JDK keeps the last block and state until then.
        digest.reset();
        return hash;
    }

    /** The same modulo n, as a secret. */
    public static Scalar scalar(String tag, byte[]... parts) {
        return Scalar.fromHash(fed(tag, parts));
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

    private static MessageDigest fed(String tag, byte[]... parts) {
        MessageDigest digest = TaggedHash.start(tag);
        for (byte[] part : parts) {
            digest.update(part);
        }
        return digest;
    }
}
