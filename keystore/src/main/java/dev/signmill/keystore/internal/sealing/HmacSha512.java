package dev.signmill.keystore.internal.sealing;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;

/** BIP-32's hash, set up once for many keys. Closing overwrites what it holds of the last one. One thread. */
public final class HmacSha512 implements AutoCloseable {
    private static final String NAME = "HmacSHA512";

    /** How HMAC-SHA-512 of no bytes under a zero key starts. */
    private static final long KNOWN_ANSWER = 0xb936cee86c9f87aaL;

    private static final MethodHandle HASH = findHash();

    /**
     * The JIT replaces the JDK's Java code, and its array of constants, one caller at a time. It cannot inline through this
     * field, so the known answer runs the code that the other hashes do.
     */
    private final MethodHandle hash = HASH;

    private final Mac mac;

    public HmacSha512() {
        try {
            mac = Mac.getInstance(NAME);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks HMAC-SHA-512", e);
        }
        requireKnownAnswer();
    }

    private static MethodHandle findHash() {
        MethodType type = MethodType.methodType(byte[].class, byte[].class, byte[].class);
        try {
            return MethodHandles.lookup().findVirtual(HmacSha512.class, "hash", type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("hash", e);
        }
    }

    /** 64 bytes, for the caller to wipe. */
    public byte[] of(byte[] key, byte[] data) {
        try {
            return (byte[]) hash.invokeExact(this, key, data);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable checked) {
            throw new AssertionError(checked);
        }
    }

    byte[] hash(byte[] key, byte[] data) {
        start(key);
        return mac.doFinal(data);
    }

    /** After the hashes that it is to vouch for: a bit that flips in the JDK's constants stays, and would give other keys. */
    public void requireKnownAnswer() {
        if (ByteBuffer.wrap(of(new byte[1], new byte[0])).getLong() != KNOWN_ANSWER) {
            throw new IllegalStateException("SHA-512 has changed in memory; restart the process, and test the machine");
        }
    }

    private void start(byte[] key) {
        try {
            mac.init(new Secrets.BorrowedKey(NAME, key));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("HMAC takes any key", e);
        }
    }

    @Override
    public void close() {
        start(new byte[1]);
    }
}
