package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.psbt.FieldType.Section;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the maps of one PSBT, and checks each field by itself. */
final class MapReader {
    private final ByteReader in;
    private int fieldsRead;

    MapReader(ByteReader in) {
        this.in = in;
    }

    FieldMap next(Section section, Place place) {
        List<Field> fields = new ArrayList<>(4);
        for (int keySize = in.count(1); keySize > 0; keySize = in.count(1)) {
            if (++fieldsRead > Limits.FIELDS) {
                throw Place.of("psbt").refuse("has more than " + Limits.FIELDS + " fields; split the transaction");
            }
            int keyEnd = in.position() + keySize;
            long code = in.compact();
            if (in.position() > keyEnd) {
                throw place.refuse("has a key that is shorter than its type");
            }
            Field field = new Field(code, FieldType.of(section, code), in.take(keyEnd - in.position()), in.sized());
            FieldType type = field.type();
            if (type != null) {
                check(field, type, place.field(type.label()));
            }
            fields.add(field);
        }
        if (fields.size() > 1) {
            refuseRepeats(fields, place);
        }
        return new FieldMap(place, fields);
    }

    private static void refuseRepeats(List<Field> fields, Place place) {
        Set<ByteKey> seen = new HashSet<>();
        for (Field field : fields) {
            if (!seen.add(field.identity())) {
                FieldType type = field.type();
                throw place.field(type == null ? "type_0x" + Long.toHexString(field.code()) : type.label())
                        .refuse("is given twice under one key; remove the duplicate");
            }
        }
    }

    private static void check(Field field, FieldType type, Place place) {
        if (!type.key.test(field.key())) {
            throw place.refuse("has a key of the wrong length or form (" + field.key().length + " bytes)");
        }
        if (!type.valueSize.test(field.value().length)) {
            throw place.refuse("has a value of the wrong length (" + field.value().length + " bytes)");
        }
        ByteReader value = new ByteReader(field.value(), place);
        switch (type) {
            case NON_WITNESS_UTXO -> Transaction.read(field.value(), place);
            case TAP_BIP32_DERIVATION, OUT_TAP_BIP32_DERIVATION -> Derivation.read(field, true, place);
            case OUT_TAP_TREE -> checkTree(value, place);
            case WITNESS_UTXO -> {
                Transaction.Output.read(value);
                value.end();
            }
            case FINAL_SCRIPTWITNESS -> {
                Transaction.readStack(value);
                value.end();
            }
            default -> {}
        }
    }

    /** The leaves come depth first, each with its depth. Two siblings make their parent, until only the root is left. */
    private static void checkTree(ByteReader leaves, Place place) {
        int[] open = new int[TapLeaf.DEEPEST + 1];
        int size = 0;
        while (leaves.left() > 0) {
            int depth = (int) leaves.number(1);
            boolean oddVersion = (leaves.number(1) & 1) == 1;
            leaves.sized();
            while (size > 0 && depth > 0 && open[size - 1] == depth) {
                size--;
                depth--;
            }
            if (oddVersion || depth > TapLeaf.DEEPEST || (size > 0 && (open[size - 1] >= depth || open[0] == 0))) {
                throw place.refuse("has a leaf whose depth or version fits no Taproot tree");
            }
            open[size++] = depth;
        }
        if (open[0] != 0) {
            throw place.refuse("lacks leaves: it must hold the whole tree");
        }
    }
}
