package dev.signmill.chains.internal.bitcoin.transaction;

import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.TaggedHash;
import java.security.MessageDigest;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The signature hashes of SegWit (BIP-143) and Taproot (BIP-341). What all inputs share is hashed once. One thread at a
 * time.
 */
public final class WitnessSighash {
    private static final byte[] ZEROS = new byte[32];
    private static final int NO_CODE_SEPARATOR = -1;

    private final BitcoinHashes hashes = new BitcoinHashes();
    private final MessageDigest tapSighash = TaggedHash.start("TapSighash");
    private final Transaction transaction;
    private final List<Output> spent;
    private final Shared outpoints;
    private final Shared sequences;
    private final Shared outputs;
    private final Shared amounts;
    private final Shared scripts;
    private final @Nullable Shared[] singleOutputs;

    /** Taproot takes a list's SHA-256, and SegWit the SHA-256 of that. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Shared(byte[] once, byte[] twice) {}

    /** With the output that each input spends. */
    public WitnessSighash(Transaction transaction, List<Output> spent) {
        this.transaction = transaction;
        this.spent = spent;
        outpoints = hash(transaction.inputs(), (input, out) -> out.put(input.outpoint()));
        sequences = hash(transaction.inputs(), (input, out) -> out.int32(input.sequence()));
        outputs = hash(transaction.outputs(), Output::writeTo);
        amounts = hash(spent, (output, out) -> out.number(output.amount(), 8));
        scripts = hash(spent, (output, out) -> out.sized(output.script()));
        singleOutputs = new Shared[transaction.outputs().size()];
    }

    public byte[] segwit(int index, byte[] script, int type) {
        Input input = transaction.inputs().get(index);
        boolean allInputs = HashType.coversAllInputs(type);
        boolean allOutputs = HashType.coversAllOutputs(type);
        boolean oneOutput = HashType.coversOneOutput(type) && index < singleOutputs.length;
        return hashes.sha256Twice(new ByteWriter(159 + script.length)
                .int32(transaction.version())
                .put(allInputs ? outpoints.twice : ZEROS)
                .put(allInputs && allOutputs ? sequences.twice : ZEROS)
                .put(input.outpoint())
                .sized(script)
                .number(spent.get(index).amount(), 8)
                .int32(input.sequence())
                .put(allOutputs ? outputs.twice : oneOutput ? singleOutput(index).twice : ZEROS)
                .int32(transaction.lockTime())
                .int32(type)
                .toBytes());
    }

    /** Whether Taproot has a digest of this type for the input. */
    public boolean hasTaprootDigest(int index, int type) {
        return !HashType.coversOneOutput(type) || index < singleOutputs.length;
    }

    /** For the key path if there is no leaf. With no annex, and before any OP_CODESEPARATOR. */
    public byte[] taproot(int index, byte @Nullable [] leafHash, int type) {
        ByteWriter message = new ByteWriter(212).int8(0).int8(type);
        message.int32(transaction.version()).int32(transaction.lockTime());
        if (HashType.coversAllInputs(type)) {
            message.put(outpoints.once).put(amounts.once).put(scripts.once).put(sequences.once);
        }
        if (HashType.coversAllOutputs(type)) {
            message.put(outputs.once);
        }
        message.int8(leafHash == null ? 0 : 2);
        if (HashType.coversAllInputs(type)) {
            message.int32(index);
        } else {
            Input input = transaction.inputs().get(index);
            spent.get(index).writeTo(message.put(input.outpoint())).int32(input.sequence());
        }
        if (HashType.coversOneOutput(type)) {
            message.put(singleOutput(index).once);
        }
        if (leafHash != null) {
            message.put(leafHash).int8(0).int32(NO_CODE_SEPARATOR);
        }
        return BitcoinHashes.fork(tapSighash).digest(message.toBytes());
    }

    private Shared singleOutput(int index) {
        Shared known = singleOutputs[index];
        if (known == null) {
            known = hash(transaction.outputs().subList(index, index + 1), Output::writeTo);
            singleOutputs[index] = known;
        }
        return known;
    }

    private <T> Shared hash(List<T> items, BiConsumer<T, ByteWriter> writer) {
        ByteWriter out = new ByteWriter(36 * items.size());
        items.forEach(item -> writer.accept(item, out));
        byte[] once = hashes.sha256(out.toBytes());
        return new Shared(once, hashes.sha256(once));
    }
}
