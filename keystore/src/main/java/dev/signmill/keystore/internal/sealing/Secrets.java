package dev.signmill.keystore.internal.sealing;

import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.SecretKey;

/** Small chores on secrets, each leaving no copy behind. */
public final class Secrets {
    public static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    public static byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    public static void wipe(byte[]... secrets) {
        for (byte[] secret : secrets) {
            Arrays.fill(secret, (byte) 0);
        }
    }

    public static byte[] bytesOf(SigningKey key) {
        NonZeroScalar secret = key.secret();
        byte[] bytes = secret.toBytes();
        secret.wipe();
        return bytes;
    }

    public static SigningKey copy(SigningKey key) {
        NonZeroScalar secret = key.secret();
        SigningKey copy = SigningKey.of(secret);
        secret.wipe();
        return copy;
    }

    /** Unlike {@code SecretKeySpec}, it keeps no copy of its own, which could not be wiped. */
    public static final class BorrowedKey implements SecretKey {
        private static final long serialVersionUID = 1L;

        private final String algorithm;
        private final transient byte[] bytes;

        public BorrowedKey(String algorithm, byte[] bytes) {
            this.algorithm = algorithm;
            this.bytes = bytes;
        }

        @Override
        public String getAlgorithm() {
            return algorithm;
        }

        @Override
        public String getFormat() {
            return "RAW";
        }

        /** The JDK's ciphers wipe this copy when they are done with it. */
        @Override
        public byte[] getEncoded() {
            return bytes.clone();
        }
    }
}
