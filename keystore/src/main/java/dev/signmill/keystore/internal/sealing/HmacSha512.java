package dev.signmill.keystore.internal.sealing;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;

/** BIP-32's hash, set up once for many keys. Closing overwrites what it holds of the last one. One thread. */
public final class HmacSha512 implements AutoCloseable {
    private static final String NAME = "HmacSHA512";

    /** How HMAC-SHA-512 of no bytes under a zero key starts. */
    private static final long KNOWN_ANSWER = 0xb936cee86c9f87aaL;

    private final Mac mac;

    public HmacSha512() {
        try {
            mac = Mac.getInstance(NAME);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks HMAC-SHA-512", e);
        }
    }

    /** 64 bytes, for the caller to wipe. */
    public byte[] of(byte[] key, byte[] data) {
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
