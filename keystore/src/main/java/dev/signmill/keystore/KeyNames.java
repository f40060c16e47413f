package dev.signmill.keystore;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;

/** The rule for names: any printable text up to a limit, in one Unicode form, so that what looks equal is equal. */
final class KeyNames {
    static final int MAX_BYTES = 200;

    private KeyNames() {}

    static String normalized(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }

    static boolean isValid(String name) {
        return !name.isEmpty()
                && name.getBytes(StandardCharsets.UTF_8).length <= MAX_BYTES
                && name.strip().length() == name.length()
                && name.codePoints().allMatch(KeyNames::isPrintable);
    }

    /** The name as it will be stored. */
    static String forNewKey(String name) {
        String stored = normalized(name);
        if (!isValid(stored)) {
            throw new IllegalArgumentException(quoted(name) + " cannot be a key name: use 1 to " + MAX_BYTES
                    + " bytes of printable text, with no space at either end");
        }
        return stored;
    }

    /** For messages: cut to the limit, with anything unprintable escaped. */
    static String quoted(String name) {
        StringBuilder text = new StringBuilder("'");
        name.codePoints()
                .limit(MAX_BYTES)
                .forEach(c -> text.append(isPrintable(c) ? Character.toString(c) : "\\u%04x".formatted(c)));
        return text.append(name.codePointCount(0, name.length()) > MAX_BYTES ? "...'" : "'")
                .toString();
    }

    /** U+FFFD is what is left of a name that was decoded with the wrong character set. */
    private static boolean isPrintable(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> c != 0xFFFD;
        };
    }
}
