package dev.signmill.chains.internal.bitcoin.transaction;

import dev.signmill.chains.internal.encoding.BitcoinHashes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A transaction, signed or not. Reading checks its form alone, and writing gives back the bytes that were read. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Transaction(int version, List<Input> inputs, List<Output> outputs, int lockTime) {
    public static final byte[] NO_SCRIPT = {};
    public static final int OUTPOINT_SIZE = 36;

    /** An outpoint, an empty script and a sequence. */
    public static final int BARE_INPUT_SIZE = OUTPOINT_SIZE + 1 + 4;

    static final int BARE_OUTPUT_SIZE = 8 + 1;

    /** The outpoint is the parent's hash, then the index of its output. */
    public record Input(byte[] outpoint, byte[] scriptSig, int sequence, List<byte[]> witness) {
        public Input unlockedBy(byte[] script, List<byte[]> stack) {
            return new Input(outpoint, script, sequence, stack);
        }

        public long outputIndex() {
            long index = 0;
            for (int i = OUTPOINT_SIZE - 1; i >= 32; i--) {
                index = (index << 8) | (outpoint[i] & 0xff);
            }
            return index;
        }

        public String parentId() {
            return idText(outpoint);
        }
    }

    /** The amount is in satoshis. */
    public record Output(long amount, byte[] script) {
        public static Output read(ByteReader in) {
            return new Output(in.number(8), in.sized());
        }

        public ByteWriter writeTo(ByteWriter out) {
            return out.number(amount, 8).sized(script);
        }
    }

    /** Reads either serialization. */
    public static Transaction read(byte[] bytes, Place place) {
        return read(bytes, hasWitnessMarker(bytes), place);
    }

    /** A transaction with no inputs and one output begins in the same way. */
    public static boolean hasWitnessMarker(byte[] bytes) {
        return bytes.length > 5 && bytes[4] == 0 && bytes[5] == 1;
    }

    public static Transaction read(byte[] bytes, boolean withWitnesses, Place place) {
        ByteReader in = new ByteReader(bytes, place);
        int version = in.int32();
        in.take(withWitnesses ? 2 : 0);
        List<Input> inputs = new ArrayList<>();
        for (int left = in.count(BARE_INPUT_SIZE); left > 0; left--) {
            inputs.add(new Input(in.take(OUTPOINT_SIZE), in.sized(), in.int32(), List.of()));
        }
        List<Output> outputs = new ArrayList<>();
        for (int left = in.count(BARE_OUTPUT_SIZE); left > 0; left--) {
            outputs.add(Output.read(in));
        }
        if (withWitnesses) {
            inputs.replaceAll(input -> input.unlockedBy(input.scriptSig, readStack(in)));
        }
        Transaction transaction = new Transaction(version, inputs, outputs, in.int32());
        in.end();
        if (withWitnesses && !transaction.hasWitnesses()) {
            throw place.refuse("is marked as having witnesses, but has none; serialize it without the marker");
        }
        return transaction;
    }

    public static List<byte[]> readStack(ByteReader in) {
        List<byte[]> items = new ArrayList<>();
        for (int left = in.count(1); left > 0; left--) {
            int size = in.count(1);
            items.add(size == 0 ? NO_SCRIPT : in.take(size));
        }
        return items;
    }

    /** As it is broadcast. */
    public byte[] toBytes() {
        return write(hasWitnesses());
    }

    public byte[] withoutWitnesses() {
        return write(false);
    }

    /** The txid in the order of an outpoint. */
    public byte[] hash(BitcoinHashes hashes) {
        return hashes.sha256Twice(withoutWitnesses());
    }

    /** The txid as nodes and explorers show it. */
    public String id() {
        return idText(hash(new BitcoinHashes()));
    }

    private static String idText(byte[] hash) {
        byte[] reversed = new byte[32];
        for (int i = 0; i < reversed.length; i++) {
            reversed[i] = hash[31 - i];
        }
        return HexFormat.of().formatHex(reversed);
    }

    private boolean hasWitnesses() {
        return inputs.stream().anyMatch(input -> !input.witness.isEmpty());
    }

    private byte[] write(boolean withWitnesses) {
        ByteWriter out = new ByteWriter(16 + (withWitnesses ? 150 : 42) * inputs.size() + 43 * outputs.size());
        out.int32(version);
        if (withWitnesses) {
            out.int8(0).int8(1);
        }
        out.compact(inputs.size());
        for (Input input : inputs) {
            out.put(input.outpoint).sized(input.scriptSig).int32(input.sequence);
        }
        out.compact(outputs.size());
        outputs.forEach(output -> output.writeTo(out));
        if (withWitnesses) {
            inputs.forEach(input -> out.stack(input.witness));
        }
        return out.int32(lockTime).toBytes();
    }
}
