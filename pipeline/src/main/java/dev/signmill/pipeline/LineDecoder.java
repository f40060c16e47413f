package dev.signmill.pipeline;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import org.jspecify.annotations.Nullable;

/**
 * One line's bytes to a request: the character set and the JSON. It goes on after a bad field, to find the id for the
 * answer. Messages never quote a value, which could be a secret sent by mistake. One thread at a time.
 */
final class LineDecoder {
    static final int MAX_ID_CHARS = 4096;

    /** By default Jackson remembers thousands of field names, of any length, for ever. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    private static final String ONE_A_LINE = "; one JSON object a line is needed, not an array or pretty-printed JSON";
    private static final int KEPT_CHARS = 4096;

    private final CharsetDecoder charset;
    private char[] reused = new char[0];
    private String id = "";
    private @Nullable Refusal problem;

    LineDecoder(Charset charset) {
        this.charset = charset.newDecoder();
    }

    /** With {@code tooLong}, the bytes are only the line's start. */
    Request decode(byte[] bytes, int from, int length, boolean tooLong, long line) {
        id = "";
        problem =
                tooLong ? new Refusal(ErrorCode.TOO_LARGE, "a line holds at most 4 MiB; send a digest instead") : null;
        char[] chars = length <= reused.length ? reused : new char[length];
        reused = chars.length <= KEPT_CHARS ? chars : reused;
        CharBuffer text = CharBuffer.wrap(chars);
        ByteBuffer in = ByteBuffer.wrap(bytes, from, length);
        if (charset.reset().decode(in, text, true).isError()) {
            refuse("byte " + (in.position() - from + 1) + " of the line is not valid " + charset.charset()
                    + "; save the file as UTF-8");
        }
        int first = text.position() > 0 && chars[0] == '\uFEFF' ? 1 : 0;
        Fields fields = new Fields();
        parse(chars, first, text.position(), fields);
        Request request;
        try {
            request = problem == null ? fields.toRequest() : new RefusedRequest(problem);
        } catch (Refusal refusal) {
            request = new RefusedRequest(refusal);
        }
        return request.withId(new WireId(id, line));
    }

    private void parse(char[] chars, int first, int end, Fields fields) {
        try (JsonParser json = JSON.createParser(chars, first, end - first)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                refuse("the line is not a JSON object" + ONE_A_LINE);
                return;
            }
            boolean hasId = false;
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                JsonToken value = json.nextToken();
                if (!name.equals("id")) {
                    readField(fields, name, value, json);
                } else if (hasId) {
                    refuse("id is given twice");
                } else {
                    hasId = true;
                    readId(json, chars, first, end);
                }
                json.skipChildren();
            }
            if (json.nextToken() != null) {
                refuse("the line goes on after its object" + ONE_A_LINE);
            }
        } catch (JsonEOFException e) {
            refuse("the line ends before its JSON does" + ONE_A_LINE);
        } catch (JsonProcessingException e) {
            String where = e.getLocation() == null
                    ? ""
                    : " near column " + e.getLocation().getColumnNr();
            refuse("the line is not valid JSON" + where + ONE_A_LINE);
        } catch (IOException e) {
            throw new UncheckedIOException("an array cannot fail to be read", e);
        }
    }

    private void readField(Fields fields, String name, JsonToken value, JsonParser json) throws IOException {
        try {
            fields.put(name, value, value.isScalarValue() ? json.getText() : "");
        } catch (Refusal refusal) {
            problem = problem == null ? refusal : problem;
        }
    }

    private void readId(JsonParser json, char[] chars, int first, int end) throws IOException {
        JsonToken value = json.currentToken();
        if (value == JsonToken.VALUE_NULL) {
            return;
        }
        if (value != JsonToken.VALUE_STRING && !value.isNumeric()) {
            refuse("id must be a string or a number");
            return;
        }
        int from = first + (int) json.currentTokenLocation().getCharOffset();
        int length = value.isNumeric() ? json.getTextLength() : quotedLength(json, chars, from);
        if (length > MAX_ID_CHARS) {
            problem = problem == null ? new Refusal(ErrorCode.TOO_LARGE, "id holds at most 4,096 characters") : problem;
        } else if (from + length < end) {
            // A number that reaches the end of a cut line may have lost digits.
            id = new String(chars, from, length);
        }
    }

    private static int quotedLength(JsonParser json, char[] chars, int from) throws IOException {
        json.finishToken();
        int at = from + 1;
        while (chars[at] != '"') {
            at += chars[at] == '\\' ? 2 : 1;
        }
        return at + 1 - from;
    }

    private void refuse(String text) {
        problem = problem == null ? Refusal.bad(text) : problem;
    }
}
