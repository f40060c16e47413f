package dev.signmill.chains.internal.refusal;

import dev.signmill.chains.BadPayloadException;
import java.util.HexFormat;
import java.util.function.Function;

/** The parts of a {@link BadPayloadException}. */
public final class Refusals {
    private static final int MAX_SHOWN = 64;

    private Refusals() {}

    /** About the value in hand, which the caller will name. */
    public static BadPayloadException because(String problem) {
        return new BadPayloadException("", problem);
    }

    /** The same refusal, as seen from what holds this field. */
    public static BadPayloadException under(String field, BadPayloadException inner) {
        String rest = inner.path();
        return new BadPayloadException(
                rest.isEmpty() || rest.startsWith("[") ? field + rest : field + "." + rest, inner.problem());
    }

    public static BadPayloadException under(int index, BadPayloadException inner) {
        return under("[" + index + "]", inner);
    }

    /** Runs the reader, and names the field in its refusal. */
    public static <S, T> T within(String field, S source, Function<S, T> reader) {
        try {
            return reader.apply(source);
        } catch (BadPayloadException e) {
            throw under(field, e);
        }
    }

    /** The sender's text, made fit for a message: short, and printable ASCII. */
    public static String shown(String text) {
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < Math.min(text.length(), MAX_SHOWN); i++) {
            char c = text.charAt(i);
            shown.append(
                    c >= ' ' && c <= '~'
                            ? String.valueOf(c)
                            : "\\u" + HexFormat.of().toHexDigits(c));
        }
        return text.isEmpty() ? "\"\"" : text.length() > MAX_SHOWN ? shown + "..." : shown.toString();
    }
}
