package dev.signmill.crypto;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;

/** BIP-340's tagged SHA-256, which keeps hashes made for different purposes apart. */
public final class TaggedHash {
    private TaggedHash() {}

    /** A new SHA-256 that has been fed the hash of the tag, twice. It serves for one hash. */
    public static MessageDigest start(String tag) {
        MessageDigest digest = Bytes.sha256();
        digest.update(prefix(tag));
        return digest;
    }

    static byte[] prefix(String tag) {
        byte[] hash = Bytes.sha256().digest(tag.getBytes(StandardCharsets.UTF_8));
        byte[] prefix = new byte[2 * Bytes.SIZE];
        System.arraycopy(hash, 0, prefix, 0, Bytes.SIZE);
        System.arraycopy(hash, 0, prefix, Bytes.SIZE, Bytes.SIZE);
        return prefix;
    }
}
