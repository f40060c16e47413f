package dev.signmill.pipeline.internal.decode;

import dev.signmill.pipeline.internal.decode.Field.ValueKind;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Reads the line that programs write: one object in ASCII with known names, no escapes, and numbers that are plain
 * digits. It gives up on all else, so {@link AnyLine} alone says what is wrong with any JSON; a fuzz test holds the two to
 * the same result. A parser for each line would cost a tenth of a signature.
 */
final class PlainLine {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final int END = -1;

    private final byte[] bytes;
    private final int end;
    private final Fields fields = new Fields();
    private int at;
    private boolean hasId;

    private PlainLine(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        at = from;
        end = to;
    }

    /** Null if it is not that plain. */
    static @Nullable Fields read(byte[] bytes, int from, int to) {
        PlainLine line = new PlainLine(bytes, from, to);
        return line.object() ? line.fields : null;
    }

    private boolean object() {
        if (!skip('{')) {
            return false;
        }
        do {
            if (!member()) {
                return false;
            }
        } while (skip(','));
        return skip('}') && peek() == END;
    }

    private boolean member() {
        if (!skip('"')) {
            return false;
        }
        int name = at;
        if (!restOfString()) {
            return false;
        }
        int nameEnd = at - 1;
        if (!skip(':')) {
            return false;
        }
        int first = peek();
        if (first == '{') {
            return payload(Field.named(bytes, name, nameEnd));
        }
        int from = at;
        ValueKind kind = value(first);
        if (kind == ValueKind.OTHER) {
            return false;
        }
        if (nameEnd - name == 2 && bytes[name] == 'i' && bytes[name + 1] == 'd') {
            return id(kind, from);
        }
        Field field = Field.named(bytes, name, nameEnd);
        if (field != null) {
            int quotes = kind == ValueKind.STRING ? 1 : 0;
            fields.put(field, kind, text(from + quotes, at - quotes));
        }
        return field != null;
    }

    private boolean payload(@Nullable Field field) {
        if (field == null) {
            return false;
        }
        fields.put(field, ValueKind.OBJECT, "");
        fields.tree = fields.problem() == null ? PlainTree.read(this) : null;
        return fields.tree != null;
    }

    /** The text of the string that comes next, if one does. */
    @Nullable
    String string() {
        if (!skip('"')) {
            return null;
        }
        int from = at;
        return restOfString() ? text(from, at - 1) : null;
    }

    /** As {@link #string}, for the name of a payload's member. */
    @Nullable
    String name() {
        if (!skip('"')) {
            return null;
        }
        int from = at;
        return restOfString() ? RecentNames.of(bytes, from, at - 1) : null;
    }

    /** The text of the number, true, false or null that comes next, if one does. No string does. */
    @Nullable
    String word() {
        int first = peek();
        int from = at;
        return value(first) == ValueKind.OTHER ? null : text(from, at);
    }

    private boolean id(ValueKind kind, int from) {
        if (hasId || kind == ValueKind.BOOLEAN || at - from > Fields.MAX_ID_CHARS) {
            return false;
        }
        hasId = true;
        fields.setId(kind == ValueKind.NULL ? "" : text(from, at));
        return true;
    }

    /** What follows it is left to the caller, so {@code 01} and {@code 1.5} fail there. */
    private ValueKind value(int first) {
        at++;
        if (first == '"') {
            return restOfString() ? ValueKind.STRING : ValueKind.OTHER;
        }
        if (first >= '0' && first <= '9') {
            while (first != '0' && at < end && bytes[at] >= '0' && bytes[at] <= '9') {
                at++;
            }
            return ValueKind.WHOLE_NUMBER;
        }
        String word = first == 't' ? "true" : first == 'f' ? "false" : "null";
        int from = at - 1;
        at = from + word.length();
        return at > end || !text(from, at).equals(word)
                ? ValueKind.OTHER
                : first == 'n' ? ValueKind.NULL : ValueKind.BOOLEAN;
    }

    /** Moves past the closing quote. False if a backslash, a control character or a byte above ASCII comes first. */
    private boolean restOfString() {
        int i = at;
        for (; i + Long.BYTES <= end; i += Long.BYTES) {
            long word = (long) WORDS.get(bytes, i);
            // A byte's top bit gets set if it is one of those, and before the first of them in no other byte.
            long quote = (word ^ ('"' * EACH_BYTE)) - EACH_BYTE;
            long backslash = (word ^ ('\\' * EACH_BYTE)) - EACH_BYTE;
            long special = (quote | backslash | (word - ' ' * EACH_BYTE) | word) & (EACH_BYTE << 7);
            if (special != 0) {
                i += Long.numberOfTrailingZeros(special) / Byte.SIZE;
                break;
            }
        }
        while (i < end && bytes[i] != '"' && bytes[i] != '\\' && bytes[i] >= ' ') {
            i++;
        }
        at = i + 1;
        return i < end && bytes[i] == '"';
    }

    boolean skip(char expected) {
        boolean found = peek() == expected;
        at += found ? 1 : 0;
        return found;
    }

    /** The next byte after any spaces. */
    int peek() {
        while (at < end && bytes[at] == ' ') {
            at++;
        }
        return at < end ? Byte.toUnsignedInt(bytes[at]) : END;
    }

    private String text(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    }
}
