package dev.signmill.policy.internal.log;

import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.policy.internal.tree.Tree;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The two ends of a line. It starts with the format's version and its own number, and ends with half of the hash of the line
 * before and its own checksum. Anyone can compute these, so they stop accidents and careless edits; checkpoints stop the rest.
 */
final class Frame {
    private static final int PREV_BYTES = 16;
    private static final int PREV_LENGTH = prev(new Tree()).length;
    private static final int CRC_LENGTH = crc(new byte[0], 0, 0).length;

    private Frame() {}

    static byte[] start(Tree before) {
        return ascii("{\"v\":" + AuditFolder.VERSION + ",\"seq\":" + before.size());
    }

    static byte[] prev(Tree before) {
        return ascii(",\"prev\":\"" + HexText.bare(Arrays.copyOf(before.lastLeaf(), PREV_BYTES)) + "\"");
    }

    /** Of all that stands before it in the line. */
    static byte[] crc(byte[] bytes, int from, int to) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, to - from);
        return ascii(",\"crc\":\"" + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"}");
    }

    /** Whether it ends as a whole line does, rightly or not. */
    static boolean looksWhole(byte[] bytes, int from, int to) {
        return to - from > CRC_LENGTH && has(bytes, to - CRC_LENGTH, ascii(",\"crc\":\"")) && bytes[to - 1] == '}';
    }

    /** Null if the line is the one that comes next. */
    static @Nullable String faultOf(byte[] bytes, int from, int to, Tree before) {
        byte[] start = start(before);
        int end = to - CRC_LENGTH;
        if (end - PREV_LENGTH <= from + start.length || !has(bytes, end, crc(bytes, from, end))) {
            return "has been changed, or is no record";
        }
        if (!has(bytes, from, start) || bytes[from + start.length] != ',') {
            return "is not record " + before.size() + ": a line has been dropped, added or moved";
        }
        return has(bytes, end - PREV_LENGTH, prev(before))
                ? null
                : "does not follow the line before it: one of them has been replaced";
    }

    private static boolean has(byte[] bytes, int at, byte[] part) {
        return Arrays.equals(bytes, at, at + part.length, part, 0, part.length);
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }
}
