package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import java.util.List;
import java.util.stream.Stream;

/**
 * A well-formed PSBT: its maps as they came, and the unsigned transaction that they describe. Writing it gives back the
 * bytes that were read. Immutable.
 */
public record PsbtDocument(
        int version, FieldMap global, List<FieldMap> inputs, List<FieldMap> outputs, Transaction transaction) {
    static final byte[] MAGIC = {'p', 's', 'b', 't', (byte) 0xff};

    private static final int INPUTS_OR_OUTPUTS_MODIFIABLE = 0b11;

    /** With these input maps, which hold signatures over all inputs and outputs: so none may be added any more. */
    public PsbtDocument signed(List<FieldMap> signedInputs) {
        FieldMap head = global;
        byte[] flags = global.get(FieldType.TX_MODIFIABLE);
        if (flags != null) {
            byte[] cleared = {(byte) (flags[0] & ~INPUTS_OR_OUTPUTS_MODIFIABLE)};
            head = global.with(List.of(Field.of(FieldType.TX_MODIFIABLE, cleared)));
        }
        return new PsbtDocument(version, head, signedInputs, outputs, transaction);
    }

    /** About the length of {@link #toBytes}, with no copy made. */
    public int size() {
        return Stream.of(List.of(global), inputs, outputs)
                .flatMap(List::stream)
                .mapToInt(FieldMap::size)
                .sum();
    }

    public byte[] toBytes() {
        ByteWriter out = new ByteWriter(256 * inputs.size() + 64 * outputs.size()).put(MAGIC);
        global.writeTo(out);
        inputs.forEach(map -> map.writeTo(out));
        outputs.forEach(map -> map.writeTo(out));
        return out.toBytes();
    }
}
