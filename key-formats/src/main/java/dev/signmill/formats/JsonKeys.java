package dev.signmill.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the key files in JSON apart, and reads their fields: in any case, and never one that says two things. */
final class JsonKeys {
    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    /** Jackson's complaint. Only a short name is passed on, which cannot be a secret. */
    private static final Pattern REPEATED = Pattern.compile("^Duplicate field '(?:(\\w{1,16})')?");

    private JsonKeys() {}

    static ImportedKey read(String text, Hints hints) {
        JsonNode file = parse(text);
        List<String> marks = Stream.of("crypto", "encseed", "kty")
                .filter(name -> !field(file, name).isMissingNode())
                .toList();
        if (marks.isEmpty()) {
            return PlainJson.read(file, hints);
        } else if (marks.size() > 1) {
            throw twoFields(marks.get(0), marks.get(1));
        }
        return switch (marks.get(0)) {
            case "crypto" -> V3Json.read(file, hints.passwords());
            case "encseed" -> PresaleWallet.read(file, hints.passwords());
            default -> Jwk.read(file);
        };
    }

    /** The texts in an array, a JWK set, Electrum's export or Bitcoin Core's {@code listdescriptors}; otherwise none. */
    static List<String> members(String text) {
        JsonNode file;
        try {
            file = parse(text);
        } catch (KeyFormatException notOneValue) {
            return List.of();
        }
        if (file.has("crypto") || file.has("Crypto") || file.has("encseed") || file.has("kty")) {
            return List.of();
        }
        if (file.isObject() && file.propertyStream().allMatch(JsonKeys::isAddressWithKey)) {
            return file.valueStream().map(JsonNode::asText).toList();
        }
        // A wallet's descriptors nearly all share one key.
        Set<List<String>> seen = new HashSet<>();
        JsonNode array = file.isArray() ? file : file.has("keys") ? file.get("keys") : file.path("descriptors");
        return (array.isArray() ? array.valueStream() : Stream.<JsonNode>empty())
                .filter(member -> !member.has("desc")
                        || seen.add(
                                DescriptorKeys.privateKeys(member.get("desc").asText())))
                .map(member -> member.has("desc") ? member.get("desc") : member)
                .map(member -> member.isTextual() ? member.asText().strip() : member.toString())
                .toList();
    }

    private static boolean isAddressWithKey(Map.Entry<String, JsonNode> field) {
        return field.getKey().matches(KeyLines.BITCOIN_ADDRESS)
                && Base58Keys.fits(field.getValue().asText());
    }

    static JsonNode parse(String text) {
        try (JsonParser parser = JSON.createParser(text)) {
            JsonNode file = JSON.readTree(parser);
            if (parser.nextToken() != null) {
                throw KeyFormatException.unsupported(
                        "it holds more than one JSON value; give each key its own file or line");
            }
            return file;
        } catch (IOException e) {
            Matcher repeated = REPEATED.matcher(String.valueOf(e.getMessage()));
            if (!repeated.find()) {
                throw KeyFormatException.damaged("its JSON is cut short or malformed");
            }
            String name = repeated.group(1) == null ? "of one name" : repeated.group(1);
            throw KeyFormatException.ambiguous("its first field " + name, "its second", "remove the wrong one");
        }
    }

    static JsonNode field(JsonNode object, String name) {
        List<Map.Entry<String, JsonNode>> found = object.propertyStream()
                .filter(property -> property.getKey().equalsIgnoreCase(name))
                .toList();
        for (Map.Entry<String, JsonNode> other : found) {
            if (!other.getValue().equals(found.get(0).getValue())) {
                throw twoFields(found.get(0).getKey(), other.getKey());
            }
        }
        return found.isEmpty() ? MissingNode.getInstance() : found.get(0).getValue();
    }

    /** A field in hex, with or without 0x. */
    static byte[] bytes(JsonNode object, String name, int least, int most) {
        String digits = digits(object, name, 2 * least, 2 * most);
        if (digits.length() % 2 == 1) {
            throw notHex(name);
        }
        return HexFormat.of().parseHex(digits);
    }

    static String digits(JsonNode object, String name, int least, int most) {
        JsonNode node = field(object, name);
        String digits = node.asText().replaceFirst("^0[xX]", "");
        if (!node.isTextual()
                || digits.length() < least
                || digits.length() > most
                || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw notHex(name);
        }
        return digits;
    }

    private static KeyFormatException notHex(String name) {
        return KeyFormatException.damaged("its " + name + " is missing, or not hex of the right length");
    }

    static KeyFormatException twoFields(String first, String second) {
        return KeyFormatException.ambiguous("its field " + first, "its field " + second, "remove the wrong one");
    }
}
