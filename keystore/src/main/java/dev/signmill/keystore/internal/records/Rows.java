package dev.signmill.keystore.internal.records;

import dev.signmill.keystore.KeyInfo;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The database's three kinds of row, told apart by their first byte. */
public final class Rows {
    private static final byte[] HEADER = {'h'};
    private static final byte[] KEYS = {'k'};
    private static final byte[] INDEX = {'p'};
    public static final byte[] EMPTY = {};

    /** Enough of x to find a key; the record then says whether it is the one. */
    private static final int INDEXED_BYTES = 8;

    /** A row and its value. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    public record Row(byte[] key, byte[] value) {}

    private Rows() {}

    public static byte[] ofHeader() {
        return HEADER.clone();
    }

    /** The prefix of every key record. */
    public static byte[] allKeys() {
        return KEYS.clone();
    }

    /** The prefix of every index row. */
    public static byte[] wholeIndex() {
        return INDEX.clone();
    }

    public static byte[] ofKey(String name) {
        return join(KEYS, name);
    }

    public static boolean isKey(byte[] row) {
        return row[0] == KEYS[0];
    }

    public static boolean isIndex(byte[] row) {
        return row[0] == INDEX[0];
    }

    public static byte[] prefixOfIndex(byte[] row) {
        return Arrays.copyOf(row, 1 + INDEXED_BYTES);
    }

    public static String nameOfKey(byte[] row) {
        return text(row, KEYS.length);
    }

    public static byte[] indexPrefix(byte[] publicKey) {
        byte[] prefix = Arrays.copyOf(publicKey, 1 + INDEXED_BYTES);
        prefix[0] = INDEX[0];
        return prefix;
    }

    public static byte[] ofIndex(KeyInfo info) {
        return join(indexPrefix(info.publicKeyBytes()), info.name());
    }

    public static String nameOfIndex(byte[] row) {
        return text(row, Math.min(row.length, 1 + INDEXED_BYTES));
    }

    /** The first possible row after this one. */
    public static byte[] after(byte[] row) {
        return Arrays.copyOf(row, row.length + 1);
    }

    private static byte[] join(byte[] prefix, String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(prefix.length + bytes.length)
                .put(prefix)
                .put(bytes)
                .array();
    }

    private static String text(byte[] row, int from) {
        return new String(row, from, row.length - from, StandardCharsets.UTF_8);
    }
}
