package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/**
 * A reused SHA-256 that writes into the caller's arrays. One thread at a time.
 *
 * <p>The JVM has two of them: Java code with an array of constants, and the processor's, which the JIT puts in its place one
 * caller at a time. A known answer vouches only for the one that it ran, so all calls go through handles that cannot be inlined.
 */
final class Sha256 {
    private static final MethodHandle UPDATE = find("update", void.class);
    private static final MethodHandle DIGEST = find("digest", int.class);

    /** In two parts, which take each way through the JDK's code: a buffered block, a whole one, and the longest padding. */
    private static final int KNOWN_FIRST = 8;

    private static final int KNOWN_LENGTH = 184;

    /** The first eight bytes of the hash of that many zeros. */
    private static final long KNOWN_HASH = 0xD81BFB50E59A9ABBL;

    // The JIT takes no instance field for a constant, so it cannot see where these lead.
    private final MethodHandle update = UPDATE;
    private final MethodHandle finish = DIGEST;

    private final MessageDigest digest;
    private final byte[] known = new byte[KNOWN_LENGTH];

    Sha256(MessageDigest digest) {
        this.digest = digest;
    }

    private static MethodHandle find(String name, Class<?> result) {
        try {
            return MethodHandles.publicLookup()
                    .findVirtual(
                            MessageDigest.class,
                            name,
                            MethodType.methodType(result, byte[].class, int.class, int.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    /** Writes the initial state again, after a rest. The JDK skips a reset unless it has been fed. */
    void refresh() {
        digest.update((byte) 0);
        digest.reset();
    }

    /**
     * Before and after the hashes that it is to vouch for, as the JIT may change the code between. The JDK's initial state,
     * round constants and padding are arrays too.
     */
    void requireKnownAnswer() {
        Bytes.wipe(known);
        add(known, 0, KNOWN_FIRST).add(known, KNOWN_FIRST, KNOWN_LENGTH - KNOWN_FIRST);
        finish(known, 0);
        if (ByteBuffer.wrap(known).getLong() != KNOWN_HASH) {
            throw new ArithmeticFault("SHA-256 gives a wrong known answer");
        }
    }

    Sha256 add(byte[] bytes) {
        return add(bytes, 0, bytes.length);
    }

    Sha256 add(byte[] bytes, int offset, int length) {
        try {
            update.invokeExact(digest, bytes, offset, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
        return this;
    }

    void finish(byte[] out, int offset) {
        try {
            int unused = (int) finish.invokeExact(digest, out, offset, Bytes.SIZE);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException e ? e : new IllegalStateException("SHA-256 gives 32 bytes", thrown);
    }

    /** The JDK keeps the last block and state until it is reset. */
    void wipe() {
        digest.reset();
    }
}
