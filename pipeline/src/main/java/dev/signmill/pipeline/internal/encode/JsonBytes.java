package dev.signmill.pipeline.internal.encode;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** JSON in UTF-8, built in one growing array. One thread at a time. */
public final class JsonBytes {
    private static final VarHandle PAIRS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final short[] HEX_PAIRS = new short[256];

    static {
        for (int i = 0; i < HEX_PAIRS.length; i++) {
            HEX_PAIRS[i] = (short) (Character.forDigit(i >> 4, 16) << 8 | Character.forDigit(i & 15, 16));
        }
    }

    private byte[] bytes;
    private int length;

    public JsonBytes(int expected) {
        bytes = new byte[expected];
    }

    /** For a constant that {@link #raw(byte[])} will write. */
    public static byte[] literal(String json) {
        return json.getBytes(StandardCharsets.UTF_8);
    }

    public JsonBytes raw(char ascii) {
        reserve(1);
        bytes[length++] = (byte) ascii;
        return this;
    }

    public JsonBytes raw(byte[] json) {
        reserve(json.length);
        System.arraycopy(json, 0, bytes, length, json.length);
        length += json.length;
        return this;
    }

    public JsonBytes raw(String json) {
        return raw(literal(json));
    }

    /** Hex or base64, which need no escapes, as a JSON string. */
    @SuppressWarnings("deprecation") // For ASCII it is right, and it alone copies straight into an array.
    public JsonBytes quotedAscii(String text) {
        raw('"').reserve(text.length());
        text.getBytes(0, text.length(), bytes, length);
        length += text.length();
        return raw('"');
    }

    /** Any text, as a JSON string. */
    public JsonBytes quoted(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        JsonStringEncoder.getInstance().quoteAsString(text, escaped);
        return raw('"').raw(escaped.toString()).raw('"');
    }

    /** Public bytes, as a string of lower-case hex digits. */
    public JsonBytes hex(byte[] value) {
        raw('"').reserve(2 * value.length);
        byte[] out = bytes;
        int at = length;
        for (int i = 0; i < value.length; i++) {
            PAIRS.set(out, at + 2 * i, HEX_PAIRS[value[i] & 0xFF]);
        }
        length += 2 * value.length;
        return raw('"');
    }

    /** Not a copy; the first {@link #length} bytes count. */
    public byte[] array() {
        return bytes;
    }

    public int length() {
        return length;
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + more));
        }
    }
}
