package dev.signmill.chains.internal.json;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Reads a JSON value as one kind, or refuses it. Nothing is coerced. */
public final class Values {
    private Values() {}

    public static BadPayloadException missing(String name) {
        return new BadPayloadException(Refusals.shown(name), "is missing; give it, as it has no default");
    }

    public static BadPayloadException repeated(String name) {
        return new BadPayloadException(Refusals.shown(name), "is given twice; keep one");
    }

    public static Json.Obj object(Json json) {
        if (json instanceof Json.Obj object) {
            return object;
        }
        throw wrongKind(json, "an object");
    }

    public static List<Json> items(Json json) {
        if (json instanceof Json.Arr array) {
            return array.items();
        }
        throw wrongKind(json, "an array");
    }

    /** An array's items, each through the reader. */
    public static <T> List<T> list(Json json, Function<Json, T> reader) {
        List<T> list = new ArrayList<>();
        for (Json item : items(json)) {
            try {
                list.add(reader.apply(item));
            } catch (BadPayloadException e) {
                throw Refusals.under(list.size(), e);
            }
        }
        return list;
    }

    public static String text(Json json) {
        if (json instanceof Json.Str string) {
            return string.text();
        }
        throw wrongKind(json, "a string");
    }

    public static boolean bool(Json json) {
        if (json != Json.Literal.TRUE && json != Json.Literal.FALSE) {
            throw wrongKind(json, "true or false");
        }
        return json == Json.Literal.TRUE;
    }

    /** Hex after {@code 0x}. Without the prefix, some libraries take a string's letters as its bytes. */
    public static byte[] bytes(Json json) {
        if (!text(json).startsWith("0x")) {
            throw Refusals.because("does not start with 0x; give 0x and two hex digits for each byte");
        }
        return hex(json);
    }

    public static byte[] bytes(Json json, int length) {
        return ofLength(bytes(json), length);
    }

    /** Hex, with or without {@code 0x}. */
    public static byte[] hex(Json json) {
        String text = text(json);
        byte[] bytes = HexText.parse(text, text.startsWith("0x") ? 2 : 0);
        if (bytes == null) {
            throw Refusals.because("is not hex; give two hex digits for each byte");
        }
        return bytes;
    }

    public static byte[] ofLength(byte[] bytes, int length) {
        if (bytes.length != length) {
            throw Refusals.because("has " + bytes.length + " bytes; give exactly " + length);
        }
        return bytes;
    }

    static BadPayloadException wrongKind(Json json, String wanted) {
        return Refusals.because("is " + kindOf(json) + "; give " + wanted);
    }

    private static String kindOf(Json json) {
        if (json instanceof Json.Literal literal) {
            return literal.name().toLowerCase(Locale.ROOT);
        }
        if (json instanceof Json.Obj) {
            return "an object";
        }
        if (json instanceof Json.Arr) {
            return "an array";
        }
        return json instanceof Json.Str ? "a string" : "a number";
    }
}
