package dev.signmill.pipeline.internal.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.Field.ValueKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** Reads any line, through Jackson. It goes on after a bad field, to find the id for the answer. */
final class AnyLine {
    private static final int MAX_DEPTH = 1000;
    private static final int MAX_STRINGS = 100;

    /**
     * By default Jackson remembers thousands of field names, of any length, for ever. The line's limit bounds every token,
     * and no number is ever converted, so Jackson's own limits on those would only give a false cause.
     */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNestingDepth(MAX_DEPTH)
                    .build())
            .build();

    private static final String ONE_A_LINE = "; one JSON object a line is needed, not an array or pretty-printed JSON";

    private final Fields fields = new Fields();
    private final char[] chars;
    private final int first;
    private final int end;

    private AnyLine(byte[] bytes, int from, int length, Charset charset, boolean tooLong) {
        if (tooLong) {
            fields.refuse(Refusal.tooLarge("a line holds at most 4 MiB; send a digest instead"));
        }
        chars = new char[length];
        CharBuffer text = CharBuffer.wrap(chars);
        ByteBuffer in = ByteBuffer.wrap(bytes, from, length);
        if (charset.newDecoder().decode(in, text, true).isError()) {
            fields.refuse(Refusal.bad("byte " + (in.position() - from + 1) + " of the line is not valid " + charset
                    + "; save the file as UTF-8"));
        }
        end = text.position();
        first = end > 0 && chars[0] == '\uFEFF' ? 1 : 0;
    }

    static Fields read(byte[] bytes, int from, int length, Charset charset, boolean tooLong) {
        AnyLine line = new AnyLine(bytes, from, length, charset, tooLong);
        line.parse();
        return line.fields;
    }

    private void parse() {
        try (JsonParser json = JSON.createParser(chars, first, end - first)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                refuse("the line is not a JSON object" + ONE_A_LINE);
                return;
            }
            boolean hasId = false;
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                JsonToken value = json.nextToken();
                if (!name.equals("id")) {
                    readField(name, value, json);
                } else if (hasId) {
                    refuse("id is given twice");
                } else {
                    hasId = true;
                    readId(value, json);
                }
                json.skipChildren();
            }
            if (json.nextToken() != null) {
                refuse("the line goes on after its object" + ONE_A_LINE);
            }
        } catch (JsonEOFException e) {
            refuse("the line ends before its JSON does" + ONE_A_LINE);
        } catch (StreamConstraintsException e) {
            refuse("the line nests deeper than " + MAX_DEPTH + " levels");
        } catch (JsonProcessingException e) {
            String where = e.getLocation() == null
                    ? ""
                    : " near column " + e.getLocation().getColumnNr();
            refuse("the line is not valid JSON" + where + ONE_A_LINE);
        } catch (IOException e) {
            throw new UncheckedIOException("an array cannot fail to be read", e);
        }
    }

    private void readField(String name, JsonToken value, JsonParser json) throws IOException {
        String text = value.isScalarValue() ? json.getText() : "";
        Field field = Field.named(name);
        if (field == null) {
            refuse(Field.unknown(name));
            return;
        }
        ValueKind kind = switch (value) {
            case VALUE_STRING -> ValueKind.STRING;
            case VALUE_NUMBER_INT -> ValueKind.WHOLE_NUMBER;
            case VALUE_TRUE, VALUE_FALSE -> ValueKind.BOOLEAN;
            case VALUE_NULL -> ValueKind.NULL;
            case START_OBJECT -> ValueKind.OBJECT;
            case START_ARRAY -> field.kind == ValueKind.STRINGS ? readStrings(json) : ValueKind.OTHER;
            default -> ValueKind.OTHER;
        };
        fields.put(field, kind, text);
        if (kind == ValueKind.OBJECT && fields.problem() == null) {
            Trees.read(json, field, fields);
        }
    }

    /** It keeps more than any request may have, and never all of an endless array. */
    private ValueKind readStrings(JsonParser json) throws IOException {
        List<String> strings = new ArrayList<>();
        ValueKind kind = ValueKind.STRINGS;
        for (JsonToken item = json.nextToken(); item != JsonToken.END_ARRAY; item = json.nextToken()) {
            if (item != JsonToken.VALUE_STRING) {
                kind = ValueKind.OTHER;
                json.skipChildren();
            } else if (strings.size() < MAX_STRINGS) {
                strings.add(json.getText());
            }
        }
        fields.strings = strings;
        return kind;
    }

    private void readId(JsonToken value, JsonParser json) throws IOException {
        if (value == JsonToken.VALUE_NULL) {
            return;
        }
        if (value != JsonToken.VALUE_STRING && !value.isNumeric()) {
            refuse("id must be a string or a number");
            return;
        }
        int from = first + (int) json.currentTokenLocation().getCharOffset();
        int length = value.isNumeric() ? json.getTextLength() : quotedLength(json, from);
        if (length > Fields.MAX_ID_CHARS) {
            fields.refuse(Refusal.tooLarge("id holds at most 4,096 characters"));
        } else if (from + length < end) {
            // A number that reaches the end of a cut line may have lost digits.
            fields.setId(new String(chars, from, length));
        }
    }

    private int quotedLength(JsonParser json, int from) throws IOException {
        json.finishToken();
        int at = from + 1;
        while (chars[at] != '"') {
            at += chars[at] == '\\' ? 2 : 1;
        }
        return at + 1 - from;
    }

    private void refuse(String text) {
        fields.refuse(Refusal.bad(text));
    }
}
