package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.nio.ByteBuffer;
import java.security.DigestException;
import java.security.MessageDigest;

/** A reused SHA-256 that writes into the caller's arrays. One thread at a time. */
final class Sha256 {
    /** The shortest input that takes the longest padding. */
    private static final int KNOWN_LENGTH = 56;

    /** The first eight bytes of the hash of that many zeros. */
    private static final long KNOWN_HASH = 0xD4817AA5497628E7L;

    private final MessageDigest digest;
    private final byte[] known = new byte[KNOWN_LENGTH];

    Sha256(MessageDigest digest) {
        this.digest = digest;
    }

    /** Writes the initial state again, after a rest. The JDK skips a reset unless it has been fed. */
    void refresh() {
        digest.update((byte) 0);
        digest.reset();
    }

    /** Vouches for the hashes so far: the JDK's initial state, round constants and padding are arrays too. */
    void requireKnownAnswer() {
        Bytes.wipe(known);
        add(known).finish(known, 0);
        if (ByteBuffer.wrap(known).getLong() != KNOWN_HASH) {
            throw new ArithmeticFault("SHA-256 gives a wrong known answer");
        }
    }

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
