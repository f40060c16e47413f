package dev.signmill.chains.internal.rlp;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** Writes items into a growing buffer. Closing a list moves its bytes once. One thread at a time. */
public final class RlpWriter {
    private byte[] bytes;
    private int size;

    public RlpWriter(int expectedSize) {
        bytes = new byte[expectedSize];
    }

    /** Where the next item starts: the mark for {@link #closeList}. */
    public int size() {
        return size;
    }

    /** A byte that is no item, such as a transaction's type. */
    public RlpWriter raw(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
        return this;
    }

    /** Items that are encoded already. */
    public RlpWriter raw(byte[] encoded, int from, int length) {
        reserve(length);
        System.arraycopy(encoded, from, bytes, size, length);
        size += length;
        return this;
    }

    public RlpWriter string(byte[] value) {
        return string(value, 0, value.length);
    }

    /** Not negative. */
    public RlpWriter integer(BigInteger value) {
        if (value.bitLength() < Long.SIZE) {
            return integer(value.longValue());
        }
        byte[] magnitude = value.toByteArray();
        return integer(magnitude, 0, magnitude.length);
    }

    /** Not negative. */
    public RlpWriter integer(long value) {
        if (value > 0 && value < 0x80) {
            return raw((int) value);
        }
        int length = lengthOf(value);
        raw(0x80 + length).reserve(length);
        put(value, size, length);
        size += length;
        return this;
    }

    /** A big-endian integer, without its leading zeros. */
    public RlpWriter integer(byte[] value, int from, int to) {
        int start = from;
        while (start < to && value[start] == 0) {
            start++;
        }
        return string(value, start, to - start);
    }

    /** Makes a list of all that was written since the mark. */
    public RlpWriter closeList(int mark) {
        return insertHeader(0xc0, mark);
    }

    public <T> RlpWriter list(List<T> items, BiConsumer<T, RlpWriter> writer) {
        int mark = size;
        for (T item : items) {
            writer.accept(item, this);
        }
        return closeList(mark);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private RlpWriter string(byte[] value, int from, int length) {
        int mark = size;
        raw(value, from, length);
        return length == 1 && value[from] >= 0 ? this : insertHeader(0x80, mark);
    }

    private RlpWriter insertHeader(int base, int mark) {
        int length = size - mark;
        int extra = length <= 55 ? 0 : lengthOf(length);
        reserve(1 + extra);
        System.arraycopy(bytes, mark, bytes, mark + 1 + extra, length);
        bytes[mark] = (byte) (base + (extra == 0 ? length : 55 + extra));
        put(length, mark + 1, extra);
        size += 1 + extra;
        return this;
    }

    private void put(long value, int at, int length) {
        for (int i = 0; i < length; i++) {
            bytes[at + i] = (byte) (value >>> (8 * (length - 1 - i)));
        }
    }

    private static int lengthOf(long value) {
        return (Long.SIZE + 7 - Long.numberOfLeadingZeros(value)) / 8;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }
}
