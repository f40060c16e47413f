package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import java.util.List;

/**
 * An input whose fields agree with one another.
 *
 * @param script what a signature answers to: the script code, or Taproot's output key
 * @param leaves those of a Taproot input, each proved to be in its tree
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Spend(int index, FieldMap map, Output utxo, Kind kind, byte[] script, List<TapLeaf> leaves) {
    /** How it is signed, which the scripts alone decide. */
    public enum Kind {
        LEGACY,
        SEGWIT,
        TAPROOT,
        /** Its script is missing, or of a witness version that has no rules yet. */
        UNKNOWN,
        /** It has its final scriptSig or witness. */
        FINAL
    }

    public static boolean isFinal(FieldMap input) {
        return input.has(FieldType.FINAL_SCRIPTSIG) || input.has(FieldType.FINAL_SCRIPTWITNESS);
    }

    /** Whether the amount is proved by the parent transaction. */
    public boolean hasParent() {
        return map.has(FieldType.NON_WITNESS_UTXO);
    }

    public boolean isTaproot() {
        return Scripts.isP2tr(utxo.script());
    }
}
