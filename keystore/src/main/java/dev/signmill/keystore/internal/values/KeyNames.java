package dev.signmill.keystore.internal.values;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** The rule for names: any printable text up to a limit, in one Unicode form, so that what looks equal is equal. */
public final class KeyNames {
    static final int MAX_BYTES = 200;

    /** Hex, WIF, an extended private key or a mnemonic, pasted where a name belongs. */
    private static final Pattern SECRET_LIKE = Pattern.compile("(?<!\\p{Alnum})"
            + "(?:(?:0[xX])?\\p{XDigit}{60,66}|[5KL9c]\\p{Alnum}{50,51}|\\p{Alpha}prv\\p{Alnum}{107}"
            + "|(?:\\p{Alpha}{3,8}\\s{1,4}){11}\\p{Alpha}{3,8})(?!\\p{Alnum})");

    /** Twelve words of three letters. */
    private static final int SHORTEST_SECRET = 47;

    private static final String HIDDEN = "<not shown, as it looks like a secret>";

    private KeyNames() {}

    public static String normalized(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > 0x7F) {
                return Normalizer.normalize(name, Normalizer.Form.NFC);
            }
        }
        return name;
    }

    public static boolean isValid(String name) {
        for (int at = 0; at < name.length(); at = name.offsetByCodePoints(at, 1)) {
            if (!isPrintable(name.codePointAt(at))) {
                return false;
            }
        }
        return !name.isEmpty()
                && name.getBytes(StandardCharsets.UTF_8).length <= MAX_BYTES
                && name.strip().length() == name.length();
    }

    /** The name as it will be stored. */
    public static String forNewKey(String name) {
        String stored = normalized(name);
        if (!isValid(stored)) {
            throw new IllegalArgumentException(quoted(name) + " cannot be a key name: use 1 to " + MAX_BYTES
                    + " bytes of printable text, with no space at either end");
        }
        return stored;
    }

    /** For messages: cut to the limit, with anything unprintable escaped. */
    public static String quoted(String name) {
        return looksSecret(name) ? HIDDEN : "'" + escaped(name) + "'";
    }

    /** As {@link #quoted}, without the quotes. */
    public static String shown(String name) {
        return looksSecret(name) ? HIDDEN : escaped(name);
    }

    private static boolean looksSecret(String name) {
        return name.length() >= SHORTEST_SECRET
                && SECRET_LIKE
                        .matcher(name)
                        .region(0, Math.min(name.length(), 4 * MAX_BYTES))
                        .find();
    }

    private static String escaped(String name) {
        StringBuilder text = new StringBuilder();
        name.codePoints()
                .limit(MAX_BYTES)
                .forEach(c -> text.append(isPrintable(c) ? Character.toString(c) : "\\u%04x".formatted(c)));
        return text.append(name.codePointCount(0, name.length()) > MAX_BYTES ? "..." : "")
                .toString();
    }

    /** U+FFFD is what is left of a name that was decoded with the wrong character set. */
    private static boolean isPrintable(int c) {
        return c != 0xFFFD && isHarmless(c);
    }

    /** False for what can move a terminal's cursor, end a line, hide or reorder text. */
    public static boolean isHarmless(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }
}
