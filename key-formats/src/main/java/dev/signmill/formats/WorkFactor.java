package dev.signmill.formats;

import java.math.BigInteger;

/** The most work that a file may ask for: far above what real tools write, and under a minute. */
final class WorkFactor {
    private static final BigInteger MAX_ROUNDS = BigInteger.valueOf(10_000_000);

    /** n·r·p; geth's standard files have 2^21. */
    private static final BigInteger MAX_SCRYPT_WORK = BigInteger.ONE.shiftLeft(24);

    /** n·r, at 128 bytes each: 1 GiB. */
    private static final BigInteger MAX_SCRYPT_BLOCKS = BigInteger.ONE.shiftLeft(23);

    private static final BigInteger MAX_SCRYPT_WIDTH = BigInteger.valueOf(4096);

    private WorkFactor() {}

    static int rounds(BigInteger count) {
        if (count.signum() <= 0) {
            throw KeyFormatException.damaged("its round count is not positive");
        }
        if (count.compareTo(MAX_ROUNDS) > 0) {
            throw KeyFormatException.unsupported("its work factor is past the limit of 10,000,000 rounds");
        }
        return count.intValueExact();
    }

    static void requireScrypt(BigInteger n, BigInteger r, BigInteger p) {
        if (n.signum() <= 0 || n.bitCount() != 1 || n.bitLength() < 2 || r.signum() <= 0 || p.signum() <= 0) {
            throw KeyFormatException.damaged("its scrypt parameters are impossible");
        }
        if (n.multiply(r).compareTo(MAX_SCRYPT_BLOCKS) > 0
                || n.multiply(r).multiply(p).compareTo(MAX_SCRYPT_WORK) > 0
                || r.multiply(p).compareTo(MAX_SCRYPT_WIDTH) > 0) {
            throw KeyFormatException.unsupported(
                    "its scrypt work factor is past the limits: n*r of 8,388,608 (1 GiB), n*r*p of 16,777,216, r*p of 4,096");
        }
    }
}
