package dev.signmill.pipeline;

import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;

/** The bytes of an ECDSA signature. Each prints as its name on the wire. Later releases may add more. */
public enum SignatureFormat {
    /** r then s: 64 bytes. */
    COMPACT,
    /** Strict DER: up to 72 bytes. */
    DER,
    /** r, s and v: 65 bytes. v is written as 27 or 28, and read as 0 or 1 too. EIP-2098's 64 bytes are also read. */
    ETHEREUM,
    /**
     * A header, r and s: 65 bytes, which as text are in base64. Any header of BIP-137 is read. The one for P2PKH is
     * written, as Bitcoin Core and Electrum do.
     */
    BITCOIN;

    private static final int RS = 64;
    private static final int V_OFFSET = 27;

    /** The headers come in fours, one for each recovery id: an uncompressed key's P2PKH, and then three kinds of address. */
    private static final int COMPRESSED_HEADER = V_OFFSET + 4;

    private static final int LAST_HEADER = V_OFFSET + 15;

    byte[] encode(RecoverableSignature signature) {
        return encode(signature, false);
    }

    /** Only Bitcoin's header says whether the key's address is of its uncompressed encoding. */
    byte[] encode(RecoverableSignature signature, boolean uncompressed) {
        int id = signature.recoveryId();
        return switch (this) {
            case COMPACT -> signature.toCompact();
            case DER -> signature.toDer();
            case ETHEREUM ->
                ByteBuffer.allocate(RS + 1)
                        .put(signature.toCompact())
                        .put((byte) (V_OFFSET + id))
                        .array();
            case BITCOIN ->
                ByteBuffer.allocate(RS + 1)
                        .put((byte) ((uncompressed ? V_OFFSET : COMPRESSED_HEADER) + id))
                        .put(signature.toCompact())
                        .array();
        };
    }

    /** Of a signature that {@link #BITCOIN} has decoded. */
    static boolean saysUncompressed(byte[] bytes) {
        return bytes[0] < COMPRESSED_HEADER;
    }

    /** An Ethereum or Bitcoin signature comes back as a {@link RecoverableSignature}. */
    EcdsaSignature decode(byte[] bytes) {
        if (this == DER) {
            return EcdsaSignature.fromDer(bytes)
                    .orElseThrow(() -> Refusal.bad("signature is not strict DER of two numbers below 2^256"));
        }
        if (this == ETHEREUM && bytes.length == RS) {
            // The recovery id stands in the top bit of s, which a low S does not need.
            byte[] plain = bytes.clone();
            plain[RS / 2] &= 0x7F;
            return compact(plain, 0).withRecoveryId(bytes[RS / 2] < 0 ? 1 : 0);
        }
        requireLength(bytes, this == COMPACT ? RS : RS + 1);
        if (this == COMPACT) {
            return compact(bytes, 0);
        } else if (this == BITCOIN) {
            Refusal.require(hasHeader(bytes), "the signature's first byte must be a header of BIP-137, from 27 to 42");
            return compact(bytes, 1).withRecoveryId((bytes[0] - V_OFFSET) % 4);
        }
        Refusal.require(hasV(bytes), "the signature's v must be 27, 28, 0 or 1; take EIP-155's chain id off first");
        return compact(bytes, 0).withRecoveryId(bytes[RS] % V_OFFSET);
    }

    private static EcdsaSignature compact(byte[] bytes, int from) {
        return EcdsaSignature.fromCompact(Arrays.copyOfRange(bytes, from, from + RS))
                .orElseThrow();
    }

    private static boolean hasHeader(byte[] bytes) {
        return bytes[0] >= V_OFFSET && bytes[0] <= LAST_HEADER;
    }

    private static boolean hasV(byte[] bytes) {
        return (bytes[RS] | 1) == 1 || bytes[RS] == V_OFFSET || bytes[RS] == V_OFFSET + 1;
    }

    private void requireLength(byte[] bytes, int length) {
        if (bytes.length == length) {
            return;
        }
        String hint = "";
        if (bytes.length == RS || bytes.length == RS + 1) {
            hint = "; this looks like the format "
                    + (bytes.length == RS ? COMPACT : hasHeader(bytes) && !hasV(bytes) ? BITCOIN : ETHEREUM);
        } else if (EcdsaSignature.fromDer(bytes).isPresent()) {
            hint = "; this looks like the format " + DER;
        } else if (this == BITCOIN) {
            hint = "; a BIP-322 signature is not read";
        }
        throw Refusal.bad(
                "a signature in the format " + this + " must be " + length + " bytes, not " + bytes.length + hint);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
