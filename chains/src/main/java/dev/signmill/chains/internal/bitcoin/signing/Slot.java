package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.transaction.HashType;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignatureNeed;
import dev.signmill.crypto.EcdsaSignature;
import java.util.Arrays;

/**
 * A signature to make, and the field of an input where it goes.
 *
 * @param verifyingKey the key as a node sees it: tweaked, for Taproot's key path
 * @param alone whether the input is a plain spend by this one key
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Slot(
        OwnKey signer,
        SignatureNeed need,
        int hashType,
        FieldType type,
        byte[] fieldKey,
        byte[] verifyingKey,
        boolean alone) {
    boolean isTaproot() {
        return type != FieldType.PARTIAL_SIG;
    }

    Field fill(Signature signature) {
        byte[] value = isTaproot()
                ? signature.bytes()
                : EcdsaSignature.fromCompact(signature.bytes()).orElseThrow().toDer();
        if (hashType != HashType.DEFAULT) {
            value = Arrays.copyOf(value, value.length + 1);
            value[value.length - 1] = (byte) hashType;
        }
        return Field.of(type, fieldKey, value);
    }
}
