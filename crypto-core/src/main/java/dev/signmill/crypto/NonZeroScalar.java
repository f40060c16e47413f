package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarArithmetic;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.SecureRandom;

/** A {@link Scalar} known not to be zero. Only this kind has an inverse, or can be a key. */
public sealed interface NonZeroScalar extends Scalar permits PublicNonZeroScalar, ScalarValue.SecretNonZero {
    /**
     * The 32 bits read as unsigned.
     *
     * @throws IllegalArgumentException for zero
     */
    static NonZeroScalar fromUnsignedInt(int value) {
        return ScalarValue.consume(Scalar.fromUnsignedInt(value))
                .orElseThrow(() -> new IllegalArgumentException("a non-zero scalar cannot be 0"));
    }

    /** Uniform in [1, n − 1]. */
    static NonZeroScalar random(SecureRandom random) {
        byte[] bytes = new byte[Bytes.SIZE];
        ScalarLimbs limbs = new ScalarLimbs();
        // An honest source misses once in 2^128 draws.
        for (int draws = 0; draws < 64; draws++) {
            random.nextBytes(bytes);
            boolean inRange = limbs.setBytesNonZero(bytes, 0);
            Bytes.wipe(bytes);
            if (inRange) {
                return (NonZeroScalar) ScalarValue.of(limbs, true, false);
            }
        }
        throw new IllegalStateException("the random source is broken: 64 draws in a row were out of range");
    }

    /**
     * A secret nonce: the {@linkplain TaggedHash tagged hash} of the secret and then of each public input, preceded by
     * its length in four bytes, reduced modulo n.
     *
     * <p>The inputs must include everything that goes into the scheme's challenge: one nonce under two challenges
     * reveals the secret. Add fresh random bytes as a further input to guard against faults.
     */
    static NonZeroScalar deriveNonce(String tag, Scalar secret, byte[]... publicInputs) {
        MessageDigest hash = TaggedHash.start(tag);
        secret.feed(hash);
        for (byte[] input : publicInputs) {
            hash.update(ByteBuffer.allocate(Integer.BYTES).putInt(input.length).array());
            hash.update(input);
        }
        return ScalarValue.consume(Scalar.fromHash(hash)).orElseThrow();
    }

    /** The inverse: in constant time for a secret scalar, and faster for a public one. */
    default NonZeroScalar invert() {
        ScalarLimbs limbs = ScalarValue.copyOf(this);
        if (isPublic()) {
            new ScalarArithmetic().invertVar(limbs, limbs);
        } else {
            new ScalarArithmetic().invert(limbs, limbs);
        }
        return (NonZeroScalar) ScalarValue.like(this, limbs);
    }

    /** The product, which is not zero either. */
    default NonZeroScalar multiply(NonZeroScalar other) {
        return (NonZeroScalar) multiply((Scalar) other);
    }

    @Override
    default NonZeroScalar negate() {
        return negateIf(true);
    }

    @Override
    default NonZeroScalar negateIf(boolean condition) {
        return (NonZeroScalar) Scalar.super.negateIf(condition);
    }

    @Override
    default PublicNonZeroScalar markPublic() {
        return (PublicNonZeroScalar) Scalar.super.markPublic();
    }

    @Override
    default NonZeroScalar markSecret() {
        return (NonZeroScalar) Scalar.super.markSecret();
    }
}
