package dev.signmill.chains.internal.rlp;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.refusal.Refusals;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A cursor over a run of items. The caller descends into each list, so nothing here recurses. One thread at a time. */
public final class RlpReader {
    private final byte[] bytes;
    private final int end;
    private int position;

    /** Over the bytes from an index on. */
    public RlpReader(byte[] bytes, int from) {
        this(bytes, from, bytes.length);
    }

    private RlpReader(byte[] bytes, int from, int end) {
        this.bytes = bytes;
        this.position = from;
        this.end = end;
    }

    public boolean hasNext() {
        return position < end;
    }

    public boolean nextIsList() {
        return hasNext() && (bytes[position] & 0xff) >= 0xc0;
    }

    /** Refuses whatever is left. */
    public void finish() {
        if (hasNext()) {
            throw malformed("bytes are left over");
        }
    }

    public RlpReader list() {
        if (hasNext() && !nextIsList()) {
            throw malformed("a string stands where a list belongs");
        }
        int length = header(0xc0);
        position += length;
        return new RlpReader(bytes, position - length, position);
    }

    /** A list's items, each through the reader. */
    public <T> List<T> list(Function<RlpReader, T> reader) {
        RlpReader items = list();
        List<T> list = new ArrayList<>();
        while (items.hasNext()) {
            try {
                list.add(reader.apply(items));
            } catch (BadPayloadException e) {
                throw Refusals.under(list.size(), e);
            }
        }
        return list;
    }

    public byte[] string() {
        if (nextIsList()) {
            throw malformed("a list stands where a string belongs");
        }
        if (hasNext() && bytes[position] >= 0) {
            return new byte[] {bytes[position++]};
        }
        int length = header(0x80);
        if (length == 1 && bytes[position] >= 0) {
            throw malformed("a byte below 0x80 has a needless length");
        }
        position += length;
        return Arrays.copyOfRange(bytes, position - length, position);
    }

    /** Unsigned, of any size. */
    public BigInteger integer() {
        byte[] magnitude = string();
        if (magnitude.length > 0 && magnitude[0] == 0) {
            throw malformed("an integer has a leading zero");
        }
        return new BigInteger(1, magnitude);
    }

    /** The next item through the reader, whose refusal gets the field's name. */
    public <T> T field(String name, Function<RlpReader, T> reader) {
        return Refusals.within(name, this, reader);
    }

    /** Moves past a header, and gives a length that fits in what is left. */
    private int header(int base) {
        long length = (long) nextByte() - base;
        if (length > 55) {
            long size = length - 55;
            length = 0;
            // Stopping at a length that is already too great keeps it from overflowing.
            for (int i = 0; i < size && length <= end; i++) {
                length = length << 8 | nextByte();
                if (length == 0) {
                    throw malformed("a length has a leading zero");
                }
            }
            if (length <= 55 && length <= end - position) {
                throw malformed("a short length is in the long form");
            }
        }
        if (length > end - position) {
            throw malformed("it is cut short");
        }
        return (int) length;
    }

    private int nextByte() {
        if (!hasNext()) {
            throw malformed("it is cut short");
        }
        return bytes[position++] & 0xff;
    }

    private static BadPayloadException malformed(String cause) {
        return Refusals.because(
                "is not strict RLP, as " + cause + "; give the bytes just as your library serialized them");
    }
}
