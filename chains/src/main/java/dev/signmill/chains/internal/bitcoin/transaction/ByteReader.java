package dev.signmill.chains.internal.bitcoin.transaction;

import java.util.Arrays;

/** Reads Bitcoin's little-endian numbers and sized strings. No length is believed beyond the bytes that are left. */
public final class ByteReader {
    private final byte[] bytes;
    private final Place place;
    private int at;

    public ByteReader(byte[] bytes, Place place) {
        this.bytes = bytes;
        this.place = place;
    }

    public int position() {
        return at;
    }

    public int left() {
        return bytes.length - at;
    }

    /** An unsigned number of 1 to 8 bytes. */
    public long number(int size) {
        need(size);
        long value = 0;
        for (int i = 0; i < size; i++) {
            value |= (bytes[at++] & 0xffL) << (8 * i);
        }
        return value;
    }

    public int int32() {
        return (int) number(4);
    }

    /** A compact size, which may use all 64 bits. */
    public long compact() {
        int first = (int) number(1);
        if (first < 0xfd) {
            return first;
        }
        int size = 2 << (first - 0xfd);
        long value = number(size);
        if (ByteWriter.compactSize(value) != 1 + size) {
            throw place.refuse("has a size that is not in its shortest form, before byte " + at);
        }
        return value;
    }

    /** The number of items that follow, each of at least so many bytes. */
    public int count(int smallestItem) {
        long count = compact();
        if (count < 0 || count > left() / smallestItem) {
            throw place.refuse("states a size, before byte " + at + ", that runs past its end; was it cut short?");
        }
        return (int) count;
    }

    public byte[] take(int size) {
        need(size);
        at += size;
        return Arrays.copyOfRange(bytes, at - size, at);
    }

    /** Bytes after their compact size. */
    public byte[] sized() {
        return take(count(1));
    }

    public void end() {
        if (left() > 0) {
            throw place.refuse("has " + left() + (left() == 1 ? " byte" : " bytes") + " after its end");
        }
    }

    private void need(int size) {
        if (size > left()) {
            throw place.refuse("ends early, at byte " + bytes.length + "; was it cut short?");
        }
    }
}
