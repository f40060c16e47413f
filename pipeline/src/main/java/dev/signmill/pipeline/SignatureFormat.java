package dev.signmill.pipeline;

import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.Arrays;
import java.util.Locale;

/** The bytes of an ECDSA signature. Each prints as its name on the wire. Later releases may add more. */
public enum SignatureFormat {
    /** r then s: 64 bytes. */
    COMPACT,
    /** Strict DER: up to 72 bytes. */
    DER,
    /** r, s and v: 65 bytes. v is written as 27 or 28, and read as 0 or 1 too. */
    ETHEREUM;

    private static final int RS = 64;
    private static final int V_OFFSET = 27;

    byte[] encode(RecoverableSignature signature) {
        if (this != ETHEREUM) {
            return this == DER ? signature.toDer() : signature.toCompact();
        }
        byte[] bytes = Arrays.copyOf(signature.toCompact(), RS + 1);
        bytes[RS] = (byte) (V_OFFSET + signature.recoveryId());
        return bytes;
    }

    /** An Ethereum signature comes back as a {@link RecoverableSignature}. */
    EcdsaSignature decode(byte[] bytes) {
        if (this == DER) {
            return EcdsaSignature.fromDer(bytes)
                    .orElseThrow(() -> Refusal.bad("signature is not strict DER of two numbers below 2^256"));
        }
        int length = this == ETHEREUM ? RS + 1 : RS;
        if (bytes.length != length) {
            String guess = bytes.length == RS ? "compact" : bytes.length == RS + 1 ? "ethereum" : "der";
            boolean plausible =
                    !guess.equals("der") || EcdsaSignature.fromDer(bytes).isPresent();
            throw Refusal.bad("a signature in the format " + this + " must be " + length + " bytes, not " + bytes.length
                    + (plausible ? "; this looks like the format " + guess : ""));
        }
        EcdsaSignature signature =
                EcdsaSignature.fromCompact(Arrays.copyOf(bytes, RS)).orElseThrow();
        if (this == COMPACT) {
            return signature;
        }
        int id = bytes[RS] >= V_OFFSET ? bytes[RS] - V_OFFSET : bytes[RS];
        Refusal.require(
                id == 0 || id == 1, "the signature's v must be 27, 28, 0 or 1; take EIP-155's chain id off first");
        return signature.withRecoveryId(id);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
