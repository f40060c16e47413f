package dev.signmill.formats;

import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.Function;

/** Small chores on secrets. */
final class Secrets {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    static byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    /** Lends the key's 32 bytes, and then wipes them. */
    static <T> T withBytes(SigningKey key, Function<byte[], T> use) {
        NonZeroScalar secret = key.secret();
        byte[] bytes = secret.toBytes();
        try {
            return use.apply(bytes);
        } finally {
            secret.wipe();
            Arrays.fill(bytes, (byte) 0);
        }
    }
}
