package dev.signmill.chains.internal.encoding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Hex of public bytes, by table. Unlike {@code HexFormat}, it fills one array and throws nothing for bad digits. */
public final class HexText {
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final short[] PAIRS = new short[256];
    private static final byte[] VALUES = new byte[128];

    static {
        for (int value = 0; value < PAIRS.length; value++) {
            PAIRS[value] = (short) (Character.forDigit(value / 16, 16) << 8 | Character.forDigit(value % 16, 16));
        }
        for (int c = 0; c < VALUES.length; c++) {
            VALUES[c] = (byte) Character.digit(c, 16);
        }
    }

    private HexText() {}

    /** 0 to 15, or −1. */
    public static int digit(char c) {
        return c < VALUES.length ? VALUES[c] : -1;
    }

    /** The bytes from an index on, in either case. Null for anything but whole pairs of digits. */
    public static byte @Nullable [] parse(String text, int from) {
        byte[] bytes = new byte[(text.length() - from) / 2];
        int invalid = -((text.length() - from) % 2);
        for (int i = 0; i < bytes.length; i++) {
            int value = digit(text.charAt(from + 2 * i)) << 4 | digit(text.charAt(from + 2 * i + 1));
            invalid |= value;
            bytes[i] = (byte) value;
        }
        return invalid < 0 ? null : bytes;
    }

    /** In lower case. */
    public static String bare(byte[] bytes) {
        return text(ascii(bytes, 0));
    }

    /** In lower case, after {@code 0x}. */
    public static String prefixed(byte[] bytes) {
        byte[] digits = ascii(bytes, 2);
        digits[0] = '0';
        digits[1] = 'x';
        return text(digits);
    }

    @SuppressWarnings("deprecation") // For ASCII it is right, and it alone is small enough to be inlined.
    private static String text(byte[] ascii) {
        return new String(ascii, 0, 0, ascii.length);
    }

    /** The lower-case digits, after some room. */
    public static byte[] ascii(byte[] bytes, int room) {
        byte[] text = new byte[room + 2 * bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            SHORTS.set(text, room + 2 * i, PAIRS[bytes[i] & 0xFF]);
        }
        return text;
    }
}
