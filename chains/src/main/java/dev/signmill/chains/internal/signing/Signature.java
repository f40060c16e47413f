package dev.signmill.chains.internal.signing;

import dev.signmill.crypto.RecoverableSignature;
import java.util.Arrays;

/**
 * A signature from the engine.
 *
 * @param bytes 64: r and a low s, or BIP-340's
 * @param recoveryId 0 to 3 for ECDSA, otherwise −1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Signature(byte[] bytes, int recoveryId) {
    public static Signature ecdsa(RecoverableSignature signature) {
        return new Signature(signature.toCompact(), signature.recoveryId());
    }

    public static Signature schnorr(byte[] bytes) {
        return new Signature(bytes, -1);
    }

    /** The recovery id as the one bit that transactions have room for. */
    public int parity() {
        if (recoveryId != 0 && recoveryId != 1) {
            throw new IllegalStateException("the recovery id " + recoveryId + " does not fit a transaction");
        }
        return recoveryId;
    }

    /** 65 bytes: r, s, and the parity plus this offset. */
    public byte[] withV(int offset) {
        byte[] joined = Arrays.copyOf(bytes, 65);
        joined[64] = (byte) (offset + parity());
        return joined;
    }
}
