package dev.signmill.pipeline.internal.decode;

import com.fasterxml.jackson.core.JsonParser;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.io.IOException;
import java.util.Objects;

/** A payload's value as the chains module takes it. A class apart, so that a flat line loads none of that module. */
public final class Trees {
    private Trees() {}

    /** Takes the line's one payload. */
    public static Json take(Field field, Fields fields) {
        String text = Objects.requireNonNull(fields.text(field));
        return fields.tree == null ? new Json.Str(text) : fields.tree;
    }

    /** From the start of the field's object to its end, even if it is refused. */
    static void read(JsonParser json, Field field, Fields fields) throws IOException {
        try {
            fields.tree = JsonReader.read(json, field.toString());
        } catch (BadPayloadException pastLimit) {
            fields.refuse(Refusal.bad(String.valueOf(pastLimit.getMessage())));
            while (json.getParsingContext().getNestingDepth() > 1) {
                json.nextToken();
            }
        }
    }
}
