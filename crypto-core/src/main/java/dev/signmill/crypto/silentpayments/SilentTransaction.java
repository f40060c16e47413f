package dev.signmill.crypto.silentpayments;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What scanning needs of a transaction: its inputs' keys, their least outpoint, and its Taproot outputs. Immutable. */
public final class SilentTransaction {
    /** An input, with the script of the output that it spends. Immutable. */
    public static final class Input {
        private final Outpoint outpoint;
        private final boolean isOfLaterVersion;
        final byte @Nullable [] key;

        private Input(Outpoint outpoint, boolean isOfLaterVersion, byte @Nullable [] key) {
            this.outpoint = outpoint;
            this.isOfLaterVersion = isOfLaterVersion;
            this.key = key;
        }

        /**
         * Any input of a valid transaction; its signatures are not checked. A coinbase has an empty {@code spentScript}.
         *
         * @param transactionId with the index, which is read as unsigned, the output that is spent
         * @throws IllegalArgumentException unless the id is 64 hex digits
         */
        public static Input of(
                String transactionId, int index, byte[] spentScript, byte[] scriptSig, List<byte[]> witness) {
            return new Input(
                    new Outpoint(transactionId, index),
                    Scripts.kindOf(spentScript) == Scripts.Kind.FUTURE,
                    Scripts.keyOf(spentScript, scriptSig, witness));
        }
    }

    /** A Taproot output: its place among all outputs, and its key, unchecked, as an x and as compressed bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Output(int index, X x, byte[] key) {}

    final Outpoint least;

    /** Compressed and unchecked. None if the transaction can hold no silent payment. */
    final List<byte[]> keys = new ArrayList<>();

    final List<Output> outputs = new ArrayList<>();

    private SilentTransaction(List<Input> inputs, List<byte[]> outputScripts) {
        for (int i = 0; i < outputScripts.size(); i++) {
            byte[] script = outputScripts.get(i);
            if (Scripts.kindOf(script) == Scripts.Kind.P2TR) {
                outputs.add(new Output(i, X.of(script, 2), Scripts.evenKeyOf(script)));
            }
        }
        Outpoint smallest = inputs.get(0).outpoint;
        boolean eligible = !outputs.isEmpty();
        for (Input input : inputs) {
            smallest = input.outpoint.compareTo(smallest) < 0 ? input.outpoint : smallest;
            eligible &= !input.isOfLaterVersion;
            if (input.key != null) {
                keys.add(input.key);
            }
        }
        least = smallest;
        if (!eligible) {
            keys.clear();
        }
    }

    /** From all of its inputs, and the scripts of all of its outputs in their order. It need not be a silent payment. */
    public static SilentTransaction of(List<Input> inputs, List<byte[]> outputScripts) {
        if (inputs.isEmpty()) {
            throw new IllegalArgumentException("a transaction has at least one input");
        }
        return new SilentTransaction(inputs, outputScripts);
    }
}
