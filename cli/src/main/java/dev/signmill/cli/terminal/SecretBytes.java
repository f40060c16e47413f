package dev.signmill.cli.terminal;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Text that may be secret, kept in arrays so that it can be wiped. */
public final class SecretBytes {
    private SecretBytes() {}

    public static byte[] withoutLineEnd(byte[] bytes, int length) {
        int end = length > 0 && bytes[length - 1] == '\n' ? length - 1 : length;
        return Arrays.copyOf(bytes, end < length && end > 0 && bytes[end - 1] == '\r' ? end - 1 : end);
    }

    /** Wipes the characters. */
    public static byte[] utf8(CharBuffer text) {
        ByteBuffer encoded = ByteBuffer.allocate(3 * text.length());
        StandardCharsets.UTF_8
                .newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(text, encoded, true);
        byte[] bytes = Arrays.copyOf(encoded.array(), encoded.position());
        wipe(encoded.array());
        Arrays.fill(text.array(), '\0');
        return bytes;
    }

    public static void wipe(byte[] bytes) {
        Arrays.fill(bytes, (byte) 0);
    }
}
