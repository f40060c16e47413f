package dev.signmill.chains.internal.bitcoin.transaction;

import java.util.Arrays;
import java.util.List;

/** Writes what {@link ByteReader} reads. */
public final class ByteWriter {
    private byte[] bytes;
    private int size;

    /** The capacity is a guess: it grows as needed. */
    public ByteWriter(int capacity) {
        bytes = new byte[capacity];
    }

    /** How many bytes the compact form of an unsigned number takes. */
    public static int compactSize(long value) {
        return value >>> 32 != 0 ? 9 : value > 0xffff ? 5 : value >= 0xfd ? 3 : 1;
    }

    public ByteWriter number(long value, int length) {
        room(length);
        for (int i = 0; i < length; i++) {
            bytes[size++] = (byte) (value >>> (8 * i));
        }
        return this;
    }

    public ByteWriter int8(int value) {
        return number(value, 1);
    }

    public ByteWriter int32(int value) {
        return number(value, 4);
    }

    public ByteWriter compact(long value) {
        int length = compactSize(value) - 1;
        return length == 0
                ? number(value, 1)
                : int8(0xfc + Integer.numberOfTrailingZeros(length)).number(value, length);
    }

    public ByteWriter put(byte[] more) {
        room(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
        return this;
    }

    public ByteWriter sized(byte[] more) {
        return compact(more.length).put(more);
    }

    /** A witness: the number of items, then each with its size. */
    public ByteWriter stack(List<byte[]> items) {
        compact(items.size());
        items.forEach(this::sized);
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private void room(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }
}
