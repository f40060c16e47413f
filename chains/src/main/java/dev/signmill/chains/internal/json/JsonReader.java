package dev.signmill.chains.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import dev.signmill.chains.BadPayloadException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Builds the tree with Jackson. The path names the value in a refusal. */
public final class JsonReader {
    public static final int MAX_CHARS = 4 << 20;

    /** With no shared table of names and no shared buffers, a parser takes no lock. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .recyclerPool(JsonRecyclerPools.threadLocalPool())
            .build();

    private final JsonParser parser;
    private final String path;
    private int count;

    private JsonReader(JsonParser parser, String path) {
        this.parser = parser;
        this.path = path;
    }

    /** Exactly one value. */
    public static Json parse(String text, String path) {
        if (text.length() > MAX_CHARS) {
            throw new BadPayloadException(path, "is too long; the limit is " + MAX_CHARS + " characters of JSON");
        }
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                throw new BadPayloadException(path, "is empty; give a JSON object");
            }
            Json value = read(parser, path);
            if (parser.nextToken() != null) {
                throw new BadPayloadException(path, "has more after its JSON; give one value");
            }
            return value;
        } catch (IOException e) {
            // Jackson's own message quotes the input.
            JsonLocation at = e instanceof JsonProcessingException bad ? bad.getLocation() : null;
            String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new BadPayloadException(
                    path, "is not valid JSON" + where + "; check its quotes, commas and brackets");
        }
    }

    /** The value that starts at the parser's current token. It leaves the parser on the value's last token. */
    public static Json read(JsonParser parser, String path) throws IOException {
        return new JsonReader(parser, path).value(1);
    }

    private Json value(int depth) throws IOException {
        if (depth > Json.MAX_DEPTH) {
            throw new BadPayloadException(path, "is nested too deeply; the limit is " + Json.MAX_DEPTH + " levels");
        }
        if (++count > Json.MAX_VALUES) {
            throw new BadPayloadException(path, "has too many values; the limit is " + Json.MAX_VALUES);
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(depth);
            case START_ARRAY -> array(depth);
            case VALUE_STRING -> new Json.Str(parser.getText());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> new Json.Num(parser.getText());
            case VALUE_TRUE -> Json.Literal.TRUE;
            case VALUE_FALSE -> Json.Literal.FALSE;
            case VALUE_NULL -> Json.Literal.NULL;
            default -> throw new IllegalStateException("no value starts at " + parser.currentToken());
        };
    }

    private Json object(int depth) throws IOException {
        String[] names = new String[8];
        Json[] values = new Json[8];
        int size = 0;
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            if (size == names.length) {
                names = Arrays.copyOf(names, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
            }
            names[size] = parser.currentName();
            parser.nextToken();
            values[size++] = value(depth + 1);
        }
        return new Json.Obj(names, values, size);
    }

    private Json array(int depth) throws IOException {
        List<Json> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(value(depth + 1));
        }
        return new Json.Arr(Collections.unmodifiableList(items));
    }
}
