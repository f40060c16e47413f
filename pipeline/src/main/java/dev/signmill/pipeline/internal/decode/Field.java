package dev.signmill.pipeline.internal.decode;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The fields of a request, other than its id. Each prints as its name on the wire. */
public enum Field {
    OP("op", ValueKind.STRING),
    SCHEME("scheme", ValueKind.STRING),
    KEY("key", ValueKind.STRING),
    PATH("path", ValueKind.STRING),
    PUBLIC_KEY("publicKey", ValueKind.STRING),
    DIGEST("digest", ValueKind.STRING),
    MESSAGE("message", ValueKind.STRING),
    TEXT("text", ValueKind.STRING),
    HASH("hash", ValueKind.STRING),
    SIGNATURE("signature", ValueKind.STRING),
    FORMAT("format", ValueKind.STRING),
    AUX("aux", ValueKind.STRING),
    MERKLE_ROOT("merkleRoot", ValueKind.STRING),
    ADDRESS("address", ValueKind.STRING),
    RECOVERY_ID("recoveryId", ValueKind.WHOLE_NUMBER),
    LOW_R("lowR", ValueKind.BOOLEAN),
    ALLOW_HIGH_S("allowHighS", ValueKind.BOOLEAN),
    APPROVALS("approvals", ValueKind.STRINGS),
    FINALIZE("finalize", ValueKind.BOOLEAN),

    // What the chains module reads comes last.
    ETHEREUM_TRANSACTION("ethereumTransaction", ValueKind.OBJECT_OR_STRING),
    TYPED_DATA("typedData", ValueKind.OBJECT_OR_STRING),
    AUTHORIZATION("authorization", ValueKind.OBJECT),
    PSBT("psbt", ValueKind.STRING),
    TRON_TRANSACTION("tronTransaction", ValueKind.OBJECT_OR_STRING);

    /** What a JSON value is. */
    enum ValueKind {
        STRING("a string"),
        WHOLE_NUMBER("a whole number"),
        BOOLEAN("true or false"),
        OBJECT("an object"),
        OBJECT_OR_STRING("an object or a string"),
        STRINGS("an array of strings"),
        NULL("null"),
        OTHER("something else");

        final String description;

        ValueKind(String description) {
            this.description = description;
        }

        boolean takes(ValueKind given) {
            return given == this || (this == OBJECT_OR_STRING && (given == OBJECT || given == STRING));
        }
    }

    private static final Field[] ALL = values();
    private static final byte[][] ASCII = Arrays.stream(ALL)
            .map(field -> field.label.getBytes(StandardCharsets.US_ASCII))
            .toArray(byte[][]::new);

    final ValueKind kind;
    private final String label;

    Field(String label, ValueKind kind) {
        this.label = label;
        this.kind = kind;
    }

    static int count() {
        return ALL.length;
    }

    static Field at(int ordinal) {
        return ALL[ordinal];
    }

    static @Nullable Field named(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return named(bytes, 0, bytes.length);
    }

    static @Nullable Field named(byte[] bytes, int from, int to) {
        for (int i = 0; i < ASCII.length; i++) {
            byte[] label = ASCII[i];
            if (label.length == to - from && label[0] == bytes[from] && matches(label, bytes, from)) {
                return ALL[i];
            }
        }
        return null;
    }

    private static boolean matches(byte[] label, byte[] bytes, int from) {
        int difference = 0;
        for (int i = 1; i < label.length; i++) {
            difference |= label[i] ^ bytes[from + i];
        }
        return difference == 0;
    }

    /** The complaint about a name that is none of these. It shows the name only if that cannot be a secret or markup. */
    static String unknown(String name) {
        String shown = name.matches("[\\w -]{1,32}") ? " '" + name + "'" : "";
        String bare = name.replaceAll("[ _-]", "");
        return "unknown field" + shown
                + Arrays.stream(ALL)
                        .filter(field -> field.label.equalsIgnoreCase(bare))
                        .findAny()
                        .map(field -> "; it is spelt " + field)
                        .orElse("");
    }

    @Override
    public String toString() {
        return label;
    }
}
