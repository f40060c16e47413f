package dev.signmill.chains.internal.json;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields that one kind of object may have. Immutable. */
public final class Shape {
    /** Each name is at its hash or soon after, and over half the slots are free. A {@code HashMap} took a tenth of decoding. */
    private final @Nullable String[] table;

    private final int[] places;
    private final int size;
    private final String mend;

    public Shape(String... names) {
        size = names.length;
        table = new String[4 * Integer.highestOneBit(size)];
        places = new int[table.length];
        Arrays.fill(places, -1);
        for (int place = 0; place < size; place++) {
            int slot = slotOf(names[place]);
            table[slot] = names[place];
            places[slot] = place;
        }
        mend = "the fields are " + String.join(", ", names);
    }

    /** Refuses an unknown or repeated field. Null counts as absent, since ethers writes unused fields so. */
    public Members read(Json json) {
        Json.Obj object = Values.object(json);
        @Nullable Json[] values = new Json[size];
        for (int i = 0; i < object.size(); i++) {
            int place = places[slotOf(object.name(i))];
            if (place < 0) {
                if (object.value(i) != Json.Literal.NULL) {
                    throw new BadPayloadException(Refusals.shown(object.name(i)), "is unknown; " + mend);
                }
            } else if (values[place] != null) {
                throw Values.repeated(object.name(i));
            } else {
                values[place] = object.value(i);
            }
        }
        return new Members(values);
    }

    /** Where the name is, or else a free slot. */
    private int slotOf(String name) {
        int slot = name.hashCode() & (table.length - 1);
        while (table[slot] != null && !name.equals(table[slot])) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    /** One object's fields. A reader's refusal gets the field's name. */
    public final class Members {
        private final @Nullable Json[] values;

        private Members(@Nullable Json[] values) {
            this.values = values;
        }

        public <T> @Nullable T optional(String name, Function<Json, T> reader) {
            Json value = values[places[slotOf(name)]];
            return value == null || value == Json.Literal.NULL ? null : Refusals.within(name, value, reader);
        }

        public <T> T required(String name, Function<Json, T> reader) {
            T value = optional(name, reader);
            if (value == null) {
                throw Values.missing(name);
            }
            return value;
        }

        /** A field with two names: either, or both if they are equal. */
        public <T> @Nullable T either(String name, String alias, Function<Json, T> reader) {
            T first = optional(name, reader);
            T second = optional(alias, reader);
            if (first != null && second != null && !Objects.deepEquals(first, second)) {
                throw new BadPayloadException(alias, "differs from " + name + "; give only one of them");
            }
            return first != null ? first : second;
        }
    }
}
