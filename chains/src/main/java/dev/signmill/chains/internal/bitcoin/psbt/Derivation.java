package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import java.util.ArrayList;
import java.util.List;

/**
 * A PSBT's claim that a key of 32, 33 or 65 bytes lies at a path below some master key. It is a hint until the key is
 * derived. The fingerprint is big-endian, and a hardened step is negative.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Derivation(byte[] publicKey, int fingerprint, int[] path) {
    /** Those of an input or an output, for ECDSA and for Taproot. */
    public static List<Derivation> allOf(FieldMap map) {
        List<Derivation> found = new ArrayList<>(1);
        for (Field field : map.fields()) {
            FieldType type = field.type();
            if (type == FieldType.BIP32_DERIVATION || type == FieldType.OUT_BIP32_DERIVATION) {
                found.add(read(field, false, map.at(type)));
            } else if (type == FieldType.TAP_BIP32_DERIVATION || type == FieldType.OUT_TAP_BIP32_DERIVATION) {
                found.add(read(field, true, map.at(type)));
            }
        }
        return found;
    }

    static Derivation read(Field field, boolean afterLeafHashes, Place place) {
        ByteReader in = new ByteReader(field.value(), place);
        if (afterLeafHashes) {
            in.take(32 * in.count(32));
        }
        if (!FieldType.isOriginSize(in.left())) {
            throw place.refuse("must end in a fingerprint and at most 255 steps, of four bytes each");
        }
        int fingerprint = Integer.reverseBytes(in.int32());
        int[] path = new int[in.left() / 4];
        for (int i = 0; i < path.length; i++) {
            path[i] = in.int32();
        }
        return new Derivation(field.key(), fingerprint, path);
    }
}
