package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fields of a PSBT's head, of an input or of an output, in the order in which they came. Immutable. */
@SuppressWarnings("EnumOrdinal") // An index that never leaves this class.
public final class FieldMap {
    private static final int TYPES = FieldType.values().length;

    private final Place place;
    private final List<Field> fields;

    /** By type, so that a look-up costs the same however many fields there are. */
    private final byte[] @Nullable [] values = new byte[TYPES][];

    FieldMap(Place place, List<Field> fields) {
        this.place = place;
        this.fields = fields;
        for (Field field : fields) {
            FieldType type = field.type();
            if (type != null) {
                values[type.ordinal()] = field.value();
            }
        }
    }

    public Place place() {
        return place;
    }

    public List<Field> fields() {
        return fields;
    }

    /** The value of a field that has no key. */
    public byte @Nullable [] get(FieldType type) {
        return values[type.ordinal()];
    }

    public boolean has(FieldType type) {
        return get(type) != null;
    }

    public byte[] require(FieldType type) {
        byte[] value = get(type);
        if (value == null) {
            throw at(type).refuse("is missing, and this version of PSBT requires it");
        }
        return value;
    }

    /** An unsigned little-endian value. */
    public long number(FieldType type, long otherwise) {
        byte[] value = get(type);
        return value == null ? otherwise : new ByteReader(value, place).number(value.length);
    }

    public List<Field> all(FieldType type) {
        List<Field> found = new ArrayList<>(0);
        for (Field field : fields) {
            if (field.type() == type) {
                found.add(field);
            }
        }
        return found;
    }

    public Place at(FieldType type) {
        return place.field(type.label());
    }

    /** Each field takes the place of its namesake, or else goes before the first of a later type. */
    public FieldMap with(List<Field> changes) {
        Map<ByteKey, Field> fresh = new LinkedHashMap<>();
        changes.forEach(field -> fresh.put(field.identity(), field));
        List<Field> kept = new ArrayList<>(fields);
        kept.replaceAll(field -> {
            Field replacement = fresh.remove(field.identity());
            return replacement == null ? field : replacement;
        });
        List<Field> added = new ArrayList<>(fresh.values());
        added.sort(Comparator.comparingLong(Field::code));
        List<Field> merged = new ArrayList<>(kept.size() + added.size());
        int next = 0;
        for (Field field : kept) {
            while (next < added.size() && added.get(next).code() < field.code()) {
                merged.add(added.get(next++));
            }
            merged.add(field);
        }
        merged.addAll(added.subList(next, added.size()));
        return new FieldMap(place, merged);
    }

    public FieldMap without(Predicate<Field> unwanted) {
        List<Field> kept = new ArrayList<>(fields);
        kept.removeIf(unwanted);
        return new FieldMap(place, kept);
    }

    /** About what {@link #writeTo} writes. */
    int size() {
        int size = 1;
        for (Field field : fields) {
            size += 3 + field.key().length + field.value().length;
        }
        return size;
    }

    void writeTo(ByteWriter out) {
        fields.forEach(field -> field.writeTo(out));
        out.int8(0);
    }
}
