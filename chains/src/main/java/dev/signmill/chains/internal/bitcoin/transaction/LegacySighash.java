package dev.signmill.chains.internal.bitcoin.transaction;

import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The signature hash from before SegWit, which hashes the whole transaction again for each input. Inputs that are asked
 * for in rising order share the hashing of what comes before them, which halves the work. One thread at a time.
 */
public final class LegacySighash {
    private static final Output BLANK = new Output(-1, Transaction.NO_SCRIPT);

    private final Transaction transaction;
    private final byte[] bare;
    private final MessageDigest prefix = BitcoinHashes.newSha256();
    private int prefixSize;

    public LegacySighash(Transaction signedOrNot) {
        List<Input> inputs = new ArrayList<>(signedOrNot.inputs());
        inputs.replaceAll(input -> input.unlockedBy(Transaction.NO_SCRIPT, List.of()));
        transaction = new Transaction(signedOrNot.version(), inputs, signedOrNot.outputs(), signedOrNot.lockTime());
        bare = transaction.withoutWitnesses();
    }

    /** The script must hold no OP_CODESEPARATOR. */
    public byte[] digest(int index, byte[] script, int type) {
        if (HashType.coversOneOutput(type) && index >= transaction.outputs().size()) {
            // Consensus takes the number one as the digest here.
            return new ByteWriter(32).int8(1).put(new byte[31]).toBytes();
        }
        MessageDigest hash;
        if (HashType.coversAllInputs(type) && HashType.coversAllOutputs(type)) {
            hash = whole(index, script);
        } else {
            hash = BitcoinHashes.newSha256();
            hash.update(part(index, script, type).withoutWitnesses());
        }
        return hash.digest(hash.digest(new ByteWriter(4).int32(type).toBytes()));
    }

    private MessageDigest whole(int index, byte[] script) {
        int firstInput = 4 + ByteWriter.compactSize(transaction.inputs().size());
        int scriptAt = firstInput + index * Transaction.BARE_INPUT_SIZE + Transaction.OUTPOINT_SIZE;
        if (scriptAt < prefixSize) {
            prefix.reset();
            prefixSize = 0;
        }
        prefix.update(bare, prefixSize, scriptAt - prefixSize);
        prefixSize = scriptAt;
        MessageDigest hash = BitcoinHashes.fork(prefix);
        hash.update(new ByteWriter(script.length + 3).sized(script).toBytes());
        hash.update(bare, scriptAt + 1, bare.length - scriptAt - 1);
        return hash;
    }

    private Transaction part(int index, byte[] script, int type) {
        List<Input> inputs = new ArrayList<>();
        for (int i = 0; i < transaction.inputs().size(); i++) {
            Input input = transaction.inputs().get(i);
            if (i == index) {
                inputs.add(input.unlockedBy(script, List.of()));
            } else if (HashType.coversAllInputs(type)) {
                inputs.add(new Input(input.outpoint(), Transaction.NO_SCRIPT, 0, List.of()));
            }
        }
        List<Output> outputs = HashType.coversAllOutputs(type) ? transaction.outputs() : new ArrayList<>();
        if (HashType.coversOneOutput(type)) {
            outputs.addAll(Collections.nCopies(index, BLANK));
            outputs.add(transaction.outputs().get(index));
        }
        return new Transaction(transaction.version(), inputs, outputs, transaction.lockTime());
    }
}
