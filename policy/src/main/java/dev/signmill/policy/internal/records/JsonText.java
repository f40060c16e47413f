package dev.signmill.policy.internal.records;

import dev.signmill.keystore.internal.values.KeyNames;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** JSON on one line, which stays text in a terminal too. */
public final class JsonText {
    private final StringBuilder json;

    public JsonText(int expected) {
        json = new StringBuilder(expected);
    }

    /** What is JSON already, and plain ASCII. */
    public JsonText raw(String text) {
        json.append(text);
        return this;
    }

    public JsonText number(long number) {
        json.append(number);
        return this;
    }

    /** Puts a comma first, unless it opens an object. */
    public JsonText name(String name) {
        next().json.append('"').append(name).append("\":");
        return this;
    }

    /** Before an item or a member. */
    public JsonText next() {
        char last = json.length() == 0 ? ',' : json.charAt(json.length() - 1);
        if (last != '{' && last != '[') {
            json.append(',');
        }
        return this;
    }

    /** A member whose value is digits, hex or a word of ours. Null leaves it out. */
    public JsonText plain(String name, @Nullable String value) {
        if (value != null) {
            name(name).json.append('"').append(value).append('"');
        }
        return this;
    }

    /** A member whose value is any text. Null leaves it out. */
    public JsonText text(String name, @Nullable String value) {
        return value == null ? this : name(name).quoted(value);
    }

    public JsonText quoted(String text) {
        return raw("\"").escape(text, true).raw("\"");
    }

    /** Someone else's JSON string or number. Characters that some readers take for line ends or commands are escaped. */
    public JsonText foreign(String value) {
        return escape(value, false);
    }

    private JsonText escape(String text, boolean quotes) {
        int from = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean syntax = quotes && (c == '"' || c == '\\');
            if (syntax || c < ' ' || (c > '~' && !KeyNames.isHarmless(c))) {
                json.append(text, from, i)
                        .append(syntax ? "\\" + c : "\\u" + HexFormat.of().toHexDigits(c));
                from = i + 1;
            }
        }
        json.append(from == 0 ? text : text.substring(from));
        return this;
    }

    public void clear() {
        json.setLength(0);
    }

    @Override
    public String toString() {
        return json.toString();
    }
}
