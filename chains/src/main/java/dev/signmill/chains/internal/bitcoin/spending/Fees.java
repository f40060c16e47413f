package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.script.Quorum;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.script.Step;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a transaction leaves to the miner, in satoshis. The caps catch blunders; a policy sets tighter ones. */
public final class Fees {
    private static final long COIN = 100_000_000;
    private static final long ALL_COINS = 21_000_000 * COIN;

    /** 1,000 satoshis a virtual byte, for the largest transaction that nodes relay. */
    private static final long MOST = COIN;

    /** Above this, Bitcoin Core by default refuses to broadcast. */
    private static final long MOST_PER_VIRTUAL_BYTE = 10_000;

    /** Each with the byte that gives its length. */
    private static final int ECDSA_SIZE = 73;

    private static final int SCHNORR_SIZE = 65;
    private static final int KEY_SIZE = 34;

    private Fees() {}

    /** Inputs minus outputs. */
    public static long of(Transaction transaction, List<Spend> spends) {
        long spent = sum(spends.stream().map(Spend::utxo).toList(), "psbt.inputs");
        long paid = sum(transaction.outputs(), "psbt.outputs");
        if (paid > spent) {
            throw Place.of("psbt")
                    .refuse("pays " + paid + " satoshis but spends only " + spent + "; add an input or pay less");
        }
        return spent - paid;
    }

    static long sum(List<Output> outputs, String part) {
        long sum = 0;
        for (int i = 0; i < outputs.size(); i++) {
            long amount = outputs.get(i).amount();
            if (amount < 0 || amount > ALL_COINS - sum) {
                throw new Place(part, i, "amount")
                        .refuse("is negative, or takes the sum past 21 million coins; amounts are in satoshis");
            }
            sum += amount;
        }
        return sum;
    }

    /** Null if every input has its parent; otherwise what to add. */
    public static @Nullable String missingParent(List<Spend> spends) {
        return spends.stream()
                .filter(spend -> !spend.hasParent())
                .findFirst()
                .map(spend -> "the amount of input " + spend.index()
                        + " is only claimed; add non_witness_utxo to every input")
                .orElse(null);
    }

    public static void cap(long fee, Transaction transaction, List<Spend> spends) {
        long weight = 4L * transaction.withoutWitnesses().length;
        for (Spend spend : spends) {
            weight += addedWeight(spend);
        }
        long size = (weight + 3) / 4;
        if (fee > Math.min(MOST, size * MOST_PER_VIRTUAL_BYTE)) {
            throw Place.of("psbt")
                    .refuse("leaves a fee of " + fee + " satoshis for about " + size
                            + " virtual bytes, and the limit is "
                            + (fee > MOST ? MOST + " in all" : MOST_PER_VIRTUAL_BYTE + " for each")
                            + "; is the change output missing?");
        }
    }

    /** What unlocking an input adds. Where that is not known, it errs low, and so makes the cap stricter. */
    private static long addedWeight(Spend spend) {
        FieldMap map = spend.map();
        return switch (spend.kind()) {
            case FINAL -> 4 * size(map, FieldType.FINAL_SCRIPTSIG) + size(map, FieldType.FINAL_SCRIPTWITNESS);
            case TAPROOT -> 1 + SCHNORR_SIZE;
            case UNKNOWN -> 0;
            case LEGACY, SEGWIT ->
                4 * size(map, FieldType.REDEEM_SCRIPT)
                        + size(map, FieldType.WITNESS_SCRIPT)
                        + (spend.kind() == Kind.LEGACY ? 4 : 1) * signaturesSize(spend.script());
        };
    }

    private static long signaturesSize(byte[] script) {
        return Scripts.isP2pkh(script)
                ? ECDSA_SIZE + KEY_SIZE
                : (long) ECDSA_SIZE
                        * Quorum.ofScript(Step.of(script)).map(Quorum::needed).orElse(1);
    }

    private static long size(FieldMap map, FieldType type) {
        byte[] value = map.get(type);
        return value == null ? 0 : value.length;
    }
}
