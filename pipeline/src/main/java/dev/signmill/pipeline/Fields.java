package dev.signmill.pipeline;

import com.fasterxml.jackson.core.JsonToken;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One object's fields to a request. Each field is taken at most once, and one that is left over is an error. */
final class Fields {
    private enum Type {
        STRING("a string"),
        NUMBER("a whole number"),
        BOOLEAN("true or false");

        final String description;

        Type(String description) {
            this.description = description;
        }
    }

    private enum Field {
        OP("op", Type.STRING),
        SCHEME("scheme", Type.STRING),
        KEY("key", Type.STRING),
        PATH("path", Type.STRING),
        PUBLIC_KEY("publicKey", Type.STRING),
        DIGEST("digest", Type.STRING),
        MESSAGE("message", Type.STRING),
        TEXT("text", Type.STRING),
        HASH("hash", Type.STRING),
        SIGNATURE("signature", Type.STRING),
        FORMAT("format", Type.STRING),
        AUX("aux", Type.STRING),
        MERKLE_ROOT("merkleRoot", Type.STRING),
        RECOVERY_ID("recoveryId", Type.NUMBER),
        LOW_R("lowR", Type.BOOLEAN),
        ALLOW_HIGH_S("allowHighS", Type.BOOLEAN);

        final String label;
        final Type type;

        Field(String label, Type type) {
            this.label = label;
            this.type = type;
        }
    }

    private enum Op {
        SIGN,
        VERIFY,
        RECOVER
    }

    private static final Map<String, Field> BY_LABEL = Arrays.stream(Field.values())
            .collect(Collectors.toUnmodifiableMap(field -> field.label, Function.identity()));
    private static final List<Op> OPS = List.of(Op.values());
    private static final List<Scheme> SCHEMES = List.of(Scheme.values());

    /** Nothing but a message is ever near this long. */
    private static final int MAX_CHARS = 4096;

    private final Map<Field, String> values = new EnumMap<>(Field.class);
    private final Set<Field> seen = EnumSet.noneOf(Field.class);

    void put(String name, JsonToken token, String text) {
        Field field = BY_LABEL.get(name);
        if (field == null) {
            throw Refusal.bad(unknown(name));
        }
        if (!seen.add(field)) {
            throw Refusal.bad(name + " is given twice");
        }
        Type type = token == JsonToken.VALUE_STRING
                ? Type.STRING
                : token == JsonToken.VALUE_NUMBER_INT ? Type.NUMBER : token.isBoolean() ? Type.BOOLEAN : null;
        if (type == field.type) {
            if (text.length() > MAX_CHARS && field != Field.MESSAGE && field != Field.TEXT) {
                throw Refusal.bad(name + " is far too long, at " + text.length() + " characters");
            }
            values.put(field, text);
        } else if (token != JsonToken.VALUE_NULL) {
            throw Refusal.bad(name + " must be " + field.type.description);
        }
    }

    private static String unknown(String name) {
        String shown = name.matches("[\\w -]{1,32}") ? " '" + name + "'" : "";
        String bare = name.replaceAll("[ _-]", "");
        return "unknown field" + shown
                + BY_LABEL.keySet().stream()
                        .filter(bare::equalsIgnoreCase)
                        .findAny()
                        .map(label -> "; it is spelt " + label)
                        .orElse("");
    }

    Request toRequest() {
        Op op = choice(Field.OP, OPS);
        if (op == null) {
            throw Refusal.bad("op is missing; it is sign, verify or recover");
        }
        Request request = switch (op) {
            case SIGN -> sign();
            case VERIFY -> verify();
            case RECOVER -> recover();
        };
        if (!values.isEmpty()) {
            throw Refusal.bad(
                    values.keySet().iterator().next().label + " does not belong in this " + request.op() + " request");
        }
        return request;
    }

    private Request sign() {
        KeyRef key = key();
        if (key == null) {
            throw Refusal.bad("key is missing; sign needs the name of a stored key");
        }
        SignRequest request = Request.sign(key, payload());
        request = with(request, choice(Field.SCHEME, SCHEMES), SignRequest::withScheme);
        request = with(request, choice(Field.FORMAT, List.of(SignatureFormat.values())), SignRequest::withFormat);
        request = with(request, bytes(Field.AUX), SignRequest::withAux);
        request = with(request, bytes(Field.MERKLE_ROOT), SignRequest::withMerkleRoot);
        return with(request, flag(Field.LOW_R), SignRequest::withLowR);
    }

    private Request verify() {
        KeyRef key = key();
        byte[] publicKey = bytes(Field.PUBLIC_KEY);
        VerifyRequest request;
        if (key != null && publicKey == null) {
            request = Request.verify(key, payload(), signature());
        } else if (key == null && publicKey != null) {
            request = Request.verify(publicKey, payload(), signature());
        } else {
            throw Refusal.bad("verify needs either key or publicKey, and not both");
        }
        request = with(request, choice(Field.SCHEME, SCHEMES), VerifyRequest::withScheme);
        request = with(request, choice(Field.FORMAT, List.of(SignatureFormat.values())), VerifyRequest::withFormat);
        request = with(request, bytes(Field.MERKLE_ROOT), VerifyRequest::withMerkleRoot);
        return with(request, flag(Field.ALLOW_HIGH_S), VerifyRequest::withAllowHighS);
    }

    private Request recover() {
        Scheme scheme = choice(Field.SCHEME, SCHEMES);
        Refusal.require(scheme == null || scheme == Scheme.ECDSA, "only an ECDSA signature can be recovered from");
        RecoverRequest request = Request.recover(payload(), signature());
        request = with(request, choice(Field.FORMAT, List.of(SignatureFormat.values())), RecoverRequest::withFormat);
        // Any longer number is out of range too, and is refused as that.
        return with(
                request,
                values.remove(Field.RECOVERY_ID),
                (copy, id) -> copy.withRecoveryId(id.length() == 1 ? Integer.parseInt(id) : -1));
    }

    private static <R, V> R with(R request, @Nullable V value, BiFunction<R, V, R> change) {
        return value == null ? request : change.apply(request, value);
    }

    private @Nullable KeyRef key() {
        String name = values.remove(Field.KEY);
        String path = name == null ? null : values.remove(Field.PATH);
        try {
            return name == null ? null : path == null ? KeyRef.of(name) : KeyRef.of(name, path);
        } catch (IllegalArgumentException badPath) {
            throw Refusal.bad(String.valueOf(badPath.getMessage()));
        }
    }

    private Payload payload() {
        byte[] digest = bytes(Field.DIGEST);
        byte[] message = bytes(Field.MESSAGE);
        String text = values.remove(Field.TEXT);
        Hash hash = choice(Field.HASH, List.of(Hash.values()));
        if (digest != null && message == null && text == null) {
            Refusal.require(hash == null, "digest and hash contradict each other: a digest is signed as it is");
            return Payload.digest(digest);
        }
        if (digest == null && message != null && text == null) {
            return hash == null ? Payload.message(message) : Payload.message(message, hash);
        }
        if (digest == null && message == null && text != null) {
            return hash == null ? Payload.text(text) : Payload.text(text, hash);
        }
        throw Refusal.bad("give exactly one of digest, message and text");
    }

    private byte[] signature() {
        byte[] signature = bytes(Field.SIGNATURE);
        if (signature == null) {
            throw Refusal.bad("signature is missing");
        }
        return signature;
    }

    private byte @Nullable [] bytes(Field field) {
        String hex = values.remove(field);
        if (hex == null) {
            return null;
        }
        int from = hex.startsWith("0x") || hex.startsWith("0X") ? 2 : 0;
        try {
            return HexFormat.of().parseHex(from == 0 ? hex : hex.substring(from));
        } catch (IllegalArgumentException notHex) {
            boolean digits = hex.chars().skip(from).allMatch(HexFormat::isHexDigit);
            throw Refusal.bad(field.label
                    + (digits ? " has an odd number of hex digits" : " must be hex digits, with or without 0x"));
        }
    }

    private @Nullable Boolean flag(Field field) {
        String text = values.remove(field);
        return text == null ? null : text.equals("true");
    }

    private <E extends Enum<E>> @Nullable E choice(Field field, List<E> choices) {
        String text = values.remove(field);
        if (text == null) {
            return null;
        }
        for (E choice : choices) {
            if (choice.name().equalsIgnoreCase(text)) {
                return choice;
            }
        }
        throw Refusal.bad(field.label + " must be one of " + choices.toString().toLowerCase(Locale.ROOT));
    }
}
