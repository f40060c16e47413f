package dev.signmill.pipeline.internal.decode;

import dev.signmill.chains.internal.json.Json;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.decode.Field.ValueKind;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What one line says: its id, its fields, and the first thing wrong with it. Each field is taken at most once, so that one
 * which is left over can be refused. Messages never quote a value, which could be a secret sent by mistake.
 */
@SuppressWarnings("EnumOrdinal") // An index into this object's own array.
public final class Fields {
    public static final int MAX_ID_CHARS = 4096;

    /** Nothing but a message or a transaction is ever near this long. */
    private static final int MAX_CHARS = 4096;

    private static final int CHAIN_PAYLOADS = -1 << Field.ETHEREUM_TRANSACTION.ordinal();

    /** The value of a field that is an object. One is enough, as a line with two payloads is refused. */
    @Nullable
    Json tree;

    /** The value of the one field that is an array. */
    List<String> strings = List.of();

    private final @Nullable String[] values = new String[Field.count()];

    // A bit for each field.
    private int seen;
    private int left;

    private String id = "";
    private @Nullable Refusal problem;

    Fields() {}

    void put(Field field, ValueKind kind, String text) {
        int bit = 1 << field.ordinal();
        if ((seen & bit) != 0) {
            refuse(Refusal.bad(field + " is given twice"));
        } else if (!field.kind.takes(kind) && kind != ValueKind.NULL) {
            refuse(Refusal.bad(field + " must be " + field.kind.description));
        } else if (text.length() > MAX_CHARS
                && field != Field.MESSAGE
                && field != Field.TEXT
                && (bit & CHAIN_PAYLOADS) == 0) {
            refuse(Refusal.bad(field + " is far too long, at " + text.length() + " characters"));
        } else if (kind != ValueKind.NULL) {
            values[field.ordinal()] = text;
            left |= bit;
        }
        seen |= bit;
    }

    void setId(String json) {
        id = json;
    }

    void refuse(Refusal refusal) {
        problem = problem == null ? refusal : problem;
    }

    /** The id's own characters; empty if there is none. */
    public String id() {
        return id;
    }

    public @Nullable Refusal problem() {
        return problem;
    }

    /** The first that has not been taken. */
    public @Nullable Field leftOver() {
        return left == 0 ? null : Field.at(Integer.numberOfTrailingZeros(left));
    }

    /** The first field not yet taken that holds a transaction, typed data or an authorization. */
    public @Nullable Field chainPayload() {
        return (left & CHAIN_PAYLOADS) == 0 ? null : Field.at(Integer.numberOfTrailingZeros(left & CHAIN_PAYLOADS));
    }

    public boolean hasOneChainPayload() {
        return Integer.bitCount(left & CHAIN_PAYLOADS) == 1;
    }

    public @Nullable String text(Field field) {
        left &= ~(1 << field.ordinal());
        return values[field.ordinal()];
    }

    public @Nullable List<String> strings(Field field) {
        return text(field) == null ? null : strings;
    }

    public @Nullable Boolean flag(Field field) {
        String text = text(field);
        return text == null ? null : text.equals("true");
    }

    /** From hex digits, with or without 0x. */
    public byte @Nullable [] bytes(Field field) {
        String hex = text(field);
        if (hex == null) {
            return null;
        }
        int from = hex.length() >= 2 && hex.charAt(0) == '0' && (hex.charAt(1) | 0x20) == 'x' ? 2 : 0;
        byte[] bytes = new byte[(hex.length() - from) / 2];
        try {
            for (int i = 0; i < bytes.length; i++) {
                int at = from + 2 * i;
                bytes[i] = (byte)
                        (HexFormat.fromHexDigit(hex.charAt(at)) << 4 | HexFormat.fromHexDigit(hex.charAt(at + 1)));
            }
            if (hex.length() % 2 == 0) {
                return bytes;
            }
        } catch (NumberFormatException notHex) {
            throw notHex(field);
        }
        throw HexFormat.isHexDigit(hex.charAt(hex.length() - 1))
                ? Refusal.bad(field + " has an odd number of hex digits")
                : notHex(field);
    }

    /** As {@link #bytes}, or from base64. */
    public byte @Nullable [] hexOrBase64(Field field) {
        String text = text(field);
        if (text == null || Base64Text.isMostlyHex(text)) {
            return bytes(field);
        }
        byte[] bytes = Base64Text.decode(text);
        if (bytes == null) {
            throw Refusal.bad(field + " must be hex digits, with or without 0x, or base64");
        }
        return bytes;
    }

    private static Refusal notHex(Field field) {
        return Refusal.bad(field + " must be hex digits, with or without 0x");
    }

    /** By its name, in any case. */
    public <E extends Enum<E>> @Nullable E choice(Field field, List<E> choices) {
        String text = text(field);
        if (text == null) {
            return null;
        }
        for (int i = 0; i < choices.size(); i++) {
            if (choices.get(i).name().equalsIgnoreCase(text)) {
                return choices.get(i);
            }
        }
        throw Refusal.bad(field + " must be one of " + choices.toString().toLowerCase(Locale.ROOT));
    }
}
