package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType.Section;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType.Versions;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a binary PSBT of version 0 or 2. It checks form; whether the fields tell the truth is for the signer. */
public final class PsbtReader {
    private static final Place PSBT = Place.of("psbt");
    private static final List<FieldType> REQUIRED_IN_2 = Arrays.stream(FieldType.values())
            .filter(type -> type.versions == Versions.REQUIRED_IN_2)
            .toList();

    private PsbtReader() {}

    public static boolean hasMagic(byte[] bytes) {
        int size = PsbtDocument.MAGIC.length;
        return bytes.length >= size && Arrays.equals(bytes, 0, size, PsbtDocument.MAGIC, 0, size);
    }

    public static PsbtDocument read(byte[] bytes) {
        atMost(bytes.length, Limits.BYTES, "bytes");
        if (!hasMagic(bytes)) {
            throw PSBT.refuse("does not begin with the bytes 70736274ff; have your wallet export a PSBT");
        }
        ByteReader in = new ByteReader(bytes, PSBT);
        in.take(PsbtDocument.MAGIC.length);
        MapReader maps = new MapReader(in);
        FieldMap global = maps.next(Section.GLOBAL, PSBT);
        long stated = global.number(FieldType.VERSION, 0);
        if (stated != 0 && stated != 2) {
            throw global.at(FieldType.VERSION).refuse("is " + stated + "; only versions 0 and 2 exist");
        }
        int version = (int) stated;
        checkVersion(global, Section.GLOBAL, version);
        Transaction given = version == 0 ? unsignedTransaction(global) : null;
        long inputCount = given == null
                ? count(global, FieldType.INPUT_COUNT)
                : given.inputs().size();
        long outputCount = given == null
                ? count(global, FieldType.OUTPUT_COUNT)
                : given.outputs().size();
        List<FieldMap> inputs = readMaps(maps, Section.INPUT, atMost(inputCount, Limits.INPUTS, "inputs"), version);
        List<FieldMap> outputs =
                readMaps(maps, Section.OUTPUT, atMost(outputCount, Limits.OUTPUTS, "outputs"), version);
        in.end();
        Transaction transaction = given == null ? assemble(global, inputs, outputs) : given;
        byte[] unsigned = given == null ? transaction.withoutWitnesses() : global.require(FieldType.UNSIGNED_TX);
        atMost(unsigned.length, Limits.TRANSACTION_BYTES, "bytes in its unsigned transaction");
        refuseDoubleSpends(transaction, inputs);
        return new PsbtDocument(version, global, inputs, outputs, transaction);
    }

    private static List<FieldMap> readMaps(MapReader maps, Section section, int count, int version) {
        List<FieldMap> read = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            read.add(maps.next(section, new Place(section == Section.INPUT ? "psbt.inputs" : "psbt.outputs", i, "")));
            checkVersion(read.get(i), section, version);
        }
        return read;
    }

    private static void checkVersion(FieldMap map, Section section, int version) {
        for (Field field : map.fields()) {
            FieldType type = field.type();
            if (type != null && !type.versions.allow(version)) {
                throw map.at(type).refuse("does not belong in a PSBT of version " + version + "; remove it");
            }
        }
        for (FieldType type : version == 2 ? REQUIRED_IN_2 : List.<FieldType>of()) {
            if (type.section == section) {
                map.require(type);
            }
        }
    }

    private static Transaction unsignedTransaction(FieldMap global) {
        byte[] bytes = global.require(FieldType.UNSIGNED_TX);
        Place place = global.at(FieldType.UNSIGNED_TX);
        Transaction transaction;
        try {
            transaction = Transaction.read(bytes, false, place);
        } catch (BadPayloadException e) {
            throw Transaction.hasWitnessMarker(bytes) ? place.refuse("must be serialized without witnesses") : e;
        }
        if (transaction.inputs().stream().anyMatch(input -> input.scriptSig().length > 0)) {
            throw place.refuse("has an input with a scriptSig; move that to the input's final_scriptsig");
        }
        return transaction;
    }

    private static long count(FieldMap global, FieldType type) {
        ByteReader in = new ByteReader(global.require(type), global.at(type));
        long count = in.compact();
        in.end();
        return count;
    }

    private static Transaction assemble(FieldMap global, List<FieldMap> inputMaps, List<FieldMap> outputMaps) {
        List<Input> inputs = new ArrayList<>(inputMaps.size());
        for (FieldMap map : inputMaps) {
            byte[] outpoint = new ByteWriter(Transaction.OUTPOINT_SIZE)
                    .put(map.require(FieldType.PREVIOUS_TXID))
                    .put(map.require(FieldType.OUTPUT_INDEX))
                    .toBytes();
            int sequence = (int) map.number(FieldType.SEQUENCE, 0xffffffffL);
            inputs.add(new Input(outpoint, Transaction.NO_SCRIPT, sequence, List.of()));
        }
        List<Output> outputs = outputMaps.stream()
                .map(map -> new Output(map.number(FieldType.OUT_AMOUNT, 0), map.require(FieldType.OUT_SCRIPT)))
                .toList();
        int version = (int) global.number(FieldType.TX_VERSION, 0);
        return new Transaction(version, inputs, outputs, LockTime.of(global, inputMaps));
    }

    private static void refuseDoubleSpends(Transaction transaction, List<FieldMap> inputs) {
        Map<ByteKey, Integer> spenders = new HashMap<>(2 * inputs.size());
        for (int i = 0; i < inputs.size(); i++) {
            Integer earlier =
                    spenders.put(new ByteKey(transaction.inputs().get(i).outpoint()), i);
            if (earlier != null) {
                throw inputs.get(i).place().refuse("spends the same outpoint as input " + earlier + "; remove one");
            }
        }
    }

    private static int atMost(long unsigned, int limit, String what) {
        if (Long.compareUnsigned(unsigned, limit) > 0) {
            throw PSBT.refuse("has " + Long.toUnsignedString(unsigned) + " " + what + ", and the limit is " + limit
                    + "; split the transaction");
        }
        return (int) unsigned;
    }
}
