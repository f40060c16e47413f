package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows the hashes from an input's outpoint to its parent, and on to its scripts. One thread at a time. */
public final class SpendReader {
    /** Consensus: the longest script before Taproot. */
    private static final int LONGEST_WITNESS_SCRIPT = 10_000;

    private final BitcoinHashes hashes = new BitcoinHashes();
    private final PsbtDocument psbt;
    private final TaprootKeys taprootKeys;

    public SpendReader(PsbtDocument psbt, TaprootKeys taprootKeys) {
        this.psbt = psbt;
        this.taprootKeys = taprootKeys;
    }

    /** Null if the input does not say what it spends. */
    public @Nullable Spend read(int index) {
        FieldMap map = psbt.inputs().get(index);
        Output utxo = utxo(map, psbt.transaction().inputs().get(index));
        return utxo == null ? null : resolve(index, map, utxo);
    }

    /** The same input, with a redeem script that the PSBT left out. */
    public Spend withRedeemScript(Spend spend, byte[] script) {
        FieldMap map = spend.map().with(List.of(Field.of(FieldType.REDEEM_SCRIPT, script)));
        return resolve(spend.index(), map, spend.utxo());
    }

    private @Nullable Output utxo(FieldMap map, Input input) {
        byte[] claim = map.get(FieldType.WITNESS_UTXO);
        Output claimed = claim == null ? null : Output.read(new ByteReader(claim, map.place()));
        byte[] parentBytes = map.get(FieldType.NON_WITNESS_UTXO);
        if (parentBytes == null) {
            return claimed;
        }
        Place place = map.at(FieldType.NON_WITNESS_UTXO);
        Transaction parent = Transaction.read(parentBytes, place);
        if (!Arrays.equals(parent.hash(hashes), 0, 32, input.outpoint(), 0, 32)) {
            throw place.refuse("is the transaction " + parent.id() + ", but the input spends " + input.parentId()
                    + "; attach that one");
        }
        if (input.outputIndex() >= parent.outputs().size()) {
            throw place.refuse("has no output " + input.outputIndex() + "; correct the input's index");
        }
        Output proved = parent.outputs().get((int) input.outputIndex());
        if (claimed != null
                && (claimed.amount() != proved.amount() || !Arrays.equals(claimed.script(), proved.script()))) {
            throw map.at(FieldType.WITNESS_UTXO).refuse("differs from that output of non_witness_utxo; correct it");
        }
        return proved;
    }

    private Spend resolve(int index, FieldMap map, Output utxo) {
        byte[] script = utxo.script();
        if (Spend.isFinal(map)) {
            return new Spend(index, map, utxo, Kind.FINAL, script, List.of());
        }
        byte[] redeemScript = map.get(FieldType.REDEEM_SCRIPT);
        if (redeemScript != null) {
            byte[] expected = Scripts.p2sh(hashes.hash160(redeemScript));
            check(map.at(FieldType.REDEEM_SCRIPT), redeemScript, Scripts.LONGEST_REDEEM_SCRIPT, expected, script);
            script = redeemScript;
        } else if (Scripts.isP2sh(script)) {
            return new Spend(index, map, utxo, Kind.UNKNOWN, script, List.of());
        }
        byte[] witnessScript = map.get(FieldType.WITNESS_SCRIPT);
        if (witnessScript != null) {
            byte[] expected = Scripts.witness(0, hashes.sha256(witnessScript));
            check(map.at(FieldType.WITNESS_SCRIPT), witnessScript, LONGEST_WITNESS_SCRIPT, expected, script);
            return new Spend(index, map, utxo, Kind.SEGWIT, witnessScript, List.of());
        }
        if (Scripts.isP2wpkh(script)) {
            return new Spend(index, map, utxo, Kind.SEGWIT, Scripts.p2pkh(Scripts.program(script)), List.of());
        }
        if (Scripts.isP2tr(utxo.script())) {
            byte[] outputKey = Scripts.program(script);
            return new Spend(index, map, utxo, Kind.TAPROOT, outputKey, leaves(map, outputKey));
        }
        Kind kind = Scripts.witnessVersion(script) < 0 ? Kind.LEGACY : Kind.UNKNOWN;
        return new Spend(index, map, utxo, kind, script, List.of());
    }

    private static void check(Place place, byte[] script, int longest, byte[] paysToIt, byte[] spent) {
        if (!Arrays.equals(paysToIt, spent)) {
            throw place.refuse("does not hash to the script that the input spends; correct or remove it");
        }
        if (script.length > longest) {
            throw place.refuse("is longer than " + longest + " bytes, so no node would accept the spend");
        }
    }

    /** A script that is in the tree twice is kept once, where it is cheapest. */
    private List<TapLeaf> leaves(FieldMap map, byte[] outputKey) {
        Map<ByteKey, TapLeaf> leaves = new LinkedHashMap<>();
        for (Field field : map.all(FieldType.TAP_LEAF_SCRIPT)) {
            int last = field.value().length - 1;
            TapLeaf leaf = TapLeaf.of(field.value()[last] & 0xff, Arrays.copyOf(field.value(), last), field.key());
            boolean proved = taprootKeys
                    .outputKey(leaf.internalKey(), leaf.merkleRoot())
                    .filter(key -> Arrays.equals(key.toXOnly(), outputKey) && leaf.states(key.hasEvenY()))
                    .isPresent();
            if (!proved) {
                throw map.at(FieldType.TAP_LEAF_SCRIPT)
                        .refuse("has a control block that does not lead from its script to the output key;"
                                + " correct or remove it");
            }
            leaves.merge(
                    new ByteKey(leaf.hash()),
                    leaf,
                    (one, other) -> one.controlBlock().length <= other.controlBlock().length ? one : other);
        }
        return List.copyOf(leaves.values());
    }
}
