package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.Arrays;
import java.util.HexFormat;

/** The encodings of a public key that a request may bring. */
final class PublicKeyBytes {
    /** A SubjectPublicKeyInfo up to its point, of 65 bytes or 33: an EC key, on the named curve secp256k1. */
    private static final byte[][] SPKI = {
        HexFormat.of().parseHex("3056301006072a8648ce3d020106052b8104000a034200"),
        HexFormat.of().parseHex("3036301006072a8648ce3d020106052b8104000a032200")
    };

    private static final int SPKI_HEAD = SPKI[0].length;

    private PublicKeyBytes() {}

    /** As the engine takes it: SEC 1's 33 or 65 bytes, or if allowed BIP-340's 32. Whether it is on the curve is not checked. */
    static byte[] bare(byte[] key, boolean mayBeXOnly) {
        int length = key.length;
        if (length == 33 || length == 65 || (length == 32 && mayBeXOnly)) {
            return key;
        } else if (length == 64) {
            // x and y without SEC 1's first byte, as Ethereum writes them.
            byte[] encoding = new byte[65];
            encoding[0] = 4;
            System.arraycopy(key, 0, encoding, 1, 64);
            return encoding;
        } else if (isSpki(key, SPKI[0], 65) || isSpki(key, SPKI[1], 33)) {
            return Arrays.copyOfRange(key, SPKI_HEAD, length);
        }
        throw Refusal.bad(
                length > 33 && key[0] == 0x30
                        ? "publicKey looks like DER, but is not the SubjectPublicKeyInfo of a key on the named curve secp256k1"
                        : "publicKey must be 33, 65 or 64 bytes, or 32 for Schnorr, not " + length + "; or SPKI DER");
    }

    private static boolean isSpki(byte[] key, byte[] head, int pointLength) {
        return key.length == SPKI_HEAD + pointLength && Arrays.equals(key, 0, SPKI_HEAD, head, 0, SPKI_HEAD);
    }
}
