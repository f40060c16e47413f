package dev.signmill.crypto;

/** An {@link EcdsaSignature} with the two bits that let {@link Ecdsa#recover} find its public key. */
public final class RecoverableSignature extends EcdsaSignature {
    private final int recoveryId;

    RecoverableSignature(byte[] compact, int recoveryId) {
        super(compact);
        this.recoveryId = recoveryId;
    }

    /** Bit 0: the nonce point's y is odd. Bit 1: its x is n or above, which happens once in 2^128 signatures. */
    public int recoveryId() {
        return recoveryId;
    }

    /** The twin keeps recovering the same key: its id has the other parity. */
    @Override
    public RecoverableSignature withLowS() {
        return hasHighS() ? super.withLowS().withRecoveryId(recoveryId ^ 1) : this;
    }

    @Override
    public String toString() {
        return "RecoverableSignature[" + Hex.format(compact) + ", recoveryId=" + recoveryId + "]";
    }
}
