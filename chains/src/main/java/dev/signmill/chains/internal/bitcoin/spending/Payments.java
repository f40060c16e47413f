package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A transaction as effects: a transfer for each output that is not change, in order, and then the fee. A fee that cannot
 * be known at all is unproved and zero; no such transaction is signed.
 *
 * @param recipients makes the public value of an output script
 */
public record Payments(Function<byte[], Address> recipients) {
    public List<Effect> of(Transaction transaction, BitSet change, long fee, @Nullable String unproved) {
        List<Effect> effects = new ArrayList<>();
        for (int i = change.nextClearBit(0); i < transaction.outputs().size(); i = change.nextClearBit(i + 1)) {
            Output output = transaction.outputs().get(i);
            effects.add(new Effect.Transfer(
                    Asset.BTC, recipients.apply(output.script()), BigInteger.valueOf(output.amount())));
        }
        effects.add(new Effect.Fee(Asset.BTC, BigInteger.valueOf(fee), unproved));
        return List.copyOf(effects);
    }

    /** With no key, nothing is change, and the fee is proved only if it would be for whoever signs. */
    public List<Effect> withoutKey(PsbtDocument psbt) {
        Transaction transaction = psbt.transaction();
        requireInputsAndOutputs(transaction, Place.of("psbt"));
        SpendReader reader = new SpendReader(psbt, new TaprootKeys());
        List<Spend> spends = new ArrayList<>();
        String unknown = null;
        for (int i = 0; i < psbt.inputs().size(); i++) {
            Spend spend = reader.read(i);
            if (spend != null) {
                spends.add(spend);
            } else if (unknown == null) {
                unknown = "input " + i + " does not say what it spends; add non_witness_utxo to every input";
            }
        }
        if (unknown != null) {
            return withUnknownFee(transaction, "psbt.outputs", unknown);
        }
        boolean signaturesCoverAmounts = spends.stream().allMatch(Spend::isTaproot)
                || (spends.size() == 1 && spends.get(0).kind() == Kind.SEGWIT);
        String unproved = signaturesCoverAmounts ? null : Fees.missingParent(spends);
        return of(transaction, new BitSet(), Fees.of(transaction, spends), unproved);
    }

    /** Of the bytes of a transaction, signed or not. */
    public List<Effect> ofRawTransaction(byte[] bytes) {
        Place place = Place.of("transaction");
        if (bytes.length > Limits.BYTES) {
            throw place.refuse("is larger than " + Limits.BYTES + " bytes, and so than any block");
        }
        Transaction transaction = Transaction.read(bytes, place);
        requireInputsAndOutputs(transaction, place);
        return withUnknownFee(
                transaction, "transaction.outputs", "a raw transaction does not say what it spends; give its PSBT");
    }

    public static void requireInputsAndOutputs(Transaction transaction, Place place) {
        if (transaction.inputs().isEmpty() || transaction.outputs().isEmpty()) {
            throw place.refuse("has no " + (transaction.inputs().isEmpty() ? "inputs" : "outputs") + "; add one");
        }
    }

    private List<Effect> withUnknownFee(Transaction transaction, String outputs, String why) {
        Fees.sum(transaction.outputs(), outputs);
        return of(transaction, new BitSet(), 0, why);
    }
}
