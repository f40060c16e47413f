package dev.signmill.pipeline;

import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;

/**
 * BIP-340's auxiliary randomness, for workers. The default generator takes a lock that all threads share, and reads a
 * device; here each thread has a DRBG of its own, seeded once, and draws for many signatures at a time.
 */
final class FreshBytes {
    private static final int SIZE = 32;
    private static final ThreadLocal<FreshBytes> OWN = ThreadLocal.withInitial(FreshBytes::new);

    private final SecureRandom generator;
    private final byte[] pool = new byte[64 * SIZE];
    private int used = pool.length;

    private FreshBytes() {
        try {
            generator = SecureRandom.getInstance("DRBG");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime lacks the DRBG generator", e);
        }
    }

    static byte[] next() {
        return OWN.get().draw();
    }

    private byte[] draw() {
        if (used == pool.length) {
            generator.nextBytes(pool);
            used = 0;
        }
        byte[] fresh = Arrays.copyOfRange(pool, used, used + SIZE);
        Arrays.fill(pool, used, used + SIZE, (byte) 0);
        used += SIZE;
        return fresh;
    }
}
