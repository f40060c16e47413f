package dev.signmill.server.internal.reply;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.signmill.pipeline.ErrorCode;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Map;

/** JSON other than the wire format's, read strictly: no repeated name, no rounded number, no replaced character. */
public final class Json {
    /** A tree takes many times the bytes of its text. */
    private static final int MAX_TOKENS = 200_000;

    private static final int MAX_DEPTH = 200;

    private static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxTokenCount(MAX_TOKENS)
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    /** Throws a {@link Refused} unless it is one JSON value in UTF-8. */
    public static JsonNode read(byte[] body) {
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(body))
                    .toString();
            JsonNode value = MAPPER.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text);
            if (value.isMissingNode()) {
                throw Refused.bad("the body is empty; send JSON");
            }
            return value;
        } catch (CharacterCodingException e) {
            throw Refused.bad("the body is not UTF-8");
        } catch (NumberFormatException e) {
            throw Refused.bad("the body has a number that is out of range");
        } catch (StreamConstraintsException e) {
            throw new Refused(
                    ErrorCode.TOO_LARGE,
                    "the body has more than " + MAX_TOKENS + " JSON tokens or " + MAX_DEPTH
                            + " levels, or an endless name or number; send less at a time");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw Refused.bad("the body is not one JSON value, or repeats a name"
                    + (at == null ? "" : "; see line " + at.getLineNr() + ", column " + at.getColumnNr()));
        }
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Of maps, collections, booleans and integers; anything else is its text. */
    public static JsonNode of(Object value) {
        if (value instanceof Map<?, ?> fields) {
            ObjectNode object = object();
            fields.forEach((name, member) -> object.set(name.toString(), of(member)));
            return object;
        }
        if (value instanceof Collection<?> items) {
            return MAPPER.createArrayNode().addAll(items.stream().map(Json::of).toList());
        }
        if (value instanceof Boolean flag) {
            return BooleanNode.valueOf(flag);
        }
        return value instanceof Integer number ? IntNode.valueOf(number) : TextNode.valueOf(value.toString());
    }

    public static byte[] bytes(JsonNode value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
