package dev.signmill.crypto;

import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An ECDSA signature (r, s). Immutable. It may hold any two 256-bit numbers: those outside [1, n − 1] never verify. Two
 * signatures are equal when r and s are, with or without a recovery id.
 */
public sealed class EcdsaSignature permits RecoverableSignature {
    static final int SIZE = 2 * Bytes.SIZE;

    /** Never written to. */
    final byte[] compact;

    EcdsaSignature(byte[] compact) {
        this.compact = compact;
    }

    /** Reads r then s, 32 bytes each. Empty for any other length. */
    public static Optional<EcdsaSignature> fromCompact(byte[] compact) {
        return compact.length == SIZE ? Optional.of(new EcdsaSignature(compact.clone())) : Optional.empty();
    }

    /** Reads strict DER: empty for padding, negative numbers, numbers past 256 bits, or anything left over. */
    public static Optional<EcdsaSignature> fromDer(byte[] der) {
        return Der.decode(der).map(EcdsaSignature::new);
    }

    /** r then s: always 64 bytes. */
    public byte[] toCompact() {
        return compact.clone();
    }

    /** Minimal DER: 8 to 72 bytes. */
    public byte[] toDer() {
        return Der.encode(compact);
    }

    /** Whether s is in range and above n / 2. Anyone can turn a signature into its high or low twin. */
    public boolean hasHighS() {
        ScalarLimbs s = new ScalarLimbs();
        return s.setBytesNonZero(compact, Bytes.SIZE) && s.isHigh() == 1;
    }

    /** This signature if its s is low, else its twin with n − s. */
    public EcdsaSignature withLowS() {
        if (!hasHighS()) {
            return this;
        }
        byte[] twin = compact.clone();
        ScalarLimbs s = new ScalarLimbs();
        s.setBytes(twin, Bytes.SIZE);
        s.negate(s).toBytes(twin, Bytes.SIZE);
        return new EcdsaSignature(twin);
    }

    /**
     * This signature with a recovery id.
     *
     * @throws IllegalArgumentException unless the id is 0 to 3
     */
    public RecoverableSignature withRecoveryId(int recoveryId) {
        if (recoveryId < 0 || recoveryId > 3) {
            throw new IllegalArgumentException("a recovery id is 0, 1, 2 or 3, not " + recoveryId);
        }
        return new RecoverableSignature(compact, recoveryId);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof EcdsaSignature signature && Arrays.equals(compact, signature.compact);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(compact);
    }

    @Override
    public String toString() {
        return "EcdsaSignature[" + Hex.format(compact) + "]";
    }
}
