package dev.signmill.keystore;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The database's three kinds of row, told apart by their first byte. */
final class Rows {
    static final byte[] HEADER = {'h'};
    static final byte[] KEYS = {'k'};
    static final byte[] INDEX = {'p'};
    static final byte[] EMPTY = {};

    /** Enough of x to find a key; the record then says whether it is the one. */
    private static final int INDEXED_BYTES = 8;

    /** A row and its value. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    record Row(byte[] key, byte[] value) {}

    private Rows() {}

    static byte[] ofKey(String name) {
        return join(KEYS, name);
    }

    static String nameOfKey(byte[] row) {
        return text(row, KEYS.length);
    }

    static byte[] indexPrefix(byte[] publicKey) {
        byte[] prefix = Arrays.copyOf(publicKey, 1 + INDEXED_BYTES);
        prefix[0] = INDEX[0];
        return prefix;
    }

    static byte[] ofIndex(KeyInfo info) {
        return join(indexPrefix(info.publicKeyBytes()), info.name());
    }

    static String nameOfIndex(byte[] row) {
        return text(row, Math.min(row.length, 1 + INDEXED_BYTES));
    }

    /** The first possible row after this one. */
    static byte[] after(byte[] row) {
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
