package dev.signmill.chains.internal.json;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields that one kind of object may have. Immutable. */
public final class Shape {
    private final Map<String, Integer> places = new HashMap<>();
    private final String mend;

    public Shape(String... names) {
        for (String name : names) {
            places.put(name, places.size());
        }
        mend = "the fields are " + String.join(", ", names);
    }

    /** Refuses an unknown or repeated field. Null counts as absent, since ethers writes unused fields so. */
    public Members read(Json json) {
        Json.Obj object = Values.object(json);
        @Nullable Json[] values = new Json[places.size()];
        for (int i = 0; i < object.size(); i++) {
            Integer place = places.get(object.name(i));
            if (place == null) {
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

    /** One object's fields. A reader's refusal gets the field's name. */
    public final class Members {
        private final @Nullable Json[] values;

        private Members(@Nullable Json[] values) {
            this.values = values;
        }

        public <T> @Nullable T optional(String name, Function<Json, T> reader) {
            Json value = values[Objects.requireNonNull(places.get(name))];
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
