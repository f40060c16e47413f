package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.crypto.NonZeroPoint;
import java.util.Arrays;

/** A key that we can sign with, in one of its two encodings, with that encoding's HASH160. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OwnKey(HdPath path, NonZeroPoint point, byte[] encoded, byte[] hash) {
    static OwnKey of(HdPath path, NonZeroPoint point, boolean compressed, BitcoinHashes hashes) {
        byte[] encoded = compressed ? point.toBytes() : point.toUncompressed();
        return new OwnKey(path, point, encoded, hashes.hash160(encoded));
    }

    boolean isCompressed() {
        return encoded.length == 33;
    }

    byte[] xOnly() {
        return Arrays.copyOfRange(encoded, 1, 33);
    }

    byte[] p2wpkh() {
        return Scripts.witness(0, hash);
    }

    boolean isNestedIn(byte[] script, BitcoinHashes hashes) {
        return Scripts.isP2sh(script) && Arrays.equals(Scripts.scriptHash(script), hashes.hash160(p2wpkh()));
    }

    /** Whether the script is this key's P2PKH or, if it is compressed, its P2WPKH, P2SH-P2WPKH or plain P2TR. */
    boolean isPaidBy(byte[] script, BitcoinHashes hashes, TaprootKeys taprootKeys) {
        if (Scripts.isP2pkh(script)) {
            return Arrays.equals(Scripts.keyHash(script), hash);
        }
        if (!isCompressed()) {
            return false;
        }
        return Scripts.isP2tr(script)
                ? Arrays.equals(
                        Scripts.program(script),
                        taprootKeys.outputKey(point, null).toXOnly())
                : Arrays.equals(script, p2wpkh()) || isNestedIn(script, hashes);
    }
}
