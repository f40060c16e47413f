package dev.signmill.chains.internal.protobuf;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.refusal.Refusals;
import java.util.Arrays;
import java.util.function.Function;

/**
 * A cursor over one message. The caller asks for its fields in ascending order, each once; whatever is then left is unknown,
 * repeated or out of order. A node hashes its own re-encoding, so each value has only one form. One thread at a time.
 */
public final class ProtoReader {
    static final int VARINT = 0;
    static final int LENGTH_DELIMITED = 2;

    private final byte[] bytes;
    private int position;

    public ProtoReader(byte[] bytes) {
        this.bytes = bytes;
    }

    /** An integer that is not negative. Absent is zero. */
    public long integer(int number, String name) {
        return takeTag(number, VARINT, name) ? nonZero(name) : 0;
    }

    /** Absent is empty. */
    public byte[] bytes(int number, String name) {
        if (!takeTag(number, LENGTH_DELIMITED, name)) {
            return new byte[0];
        }
        long length = nonZero(name);
        if (length > bytes.length - position) {
            throw malformed(name, "it is cut short");
        }
        position += (int) length;
        return Arrays.copyOfRange(bytes, position - (int) length, position);
    }

    /** A nested message through the reader, which must take all of it. */
    public <T> T message(int number, String name, Function<ProtoReader, T> reader) {
        return Refusals.within(name, bytes(number, name), nested -> whole(nested, reader));
    }

    /** A message through the reader, which must take all of it. */
    public static <T> T whole(byte[] bytes, Function<ProtoReader, T> reader) {
        ProtoReader message = new ProtoReader(bytes);
        T value = reader.apply(message);
        if (message.position < bytes.length) {
            throw malformed("", "field " + (message.varint("") >>> 3) + " is unknown, repeated or out of order");
        }
        return value;
    }

    /** Whether this field comes next. */
    public boolean has(int number) {
        int start = position;
        boolean next = position < bytes.length && varint("") >>> 3 == number;
        position = start;
        return next;
    }

    private boolean takeTag(int number, int wireType, String name) {
        if (!has(number)) {
            return false;
        }
        if ((varint(name) & 7) != wireType) {
            throw malformed(name, "it has the wrong wire type");
        }
        return true;
    }

    private long nonZero(String name) {
        long value = varint(name);
        if (value == 0) {
            throw malformed(name, "a zero or empty value is written out");
        }
        return value;
    }

    /** Nine bytes hold 63 bits, so a tenth is a sign or an overflow. */
    private long varint(String name) {
        long value = 0;
        for (int shift = 0; shift < 63; shift += 7) {
            if (position == bytes.length) {
                throw malformed(name, "it is cut short");
            }
            byte next = bytes[position++];
            if (next == 0 && shift > 0) {
                throw malformed(name, "a varint is padded");
            }
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new BadPayloadException(name, "has a number that is negative or above 2^63 - 1; give one in that range");
    }

    private static BadPayloadException malformed(String name, String cause) {
        return new BadPayloadException(
                name, "is not strict protobuf, as " + cause + "; give raw_data_hex just as a node or tronweb wrote it");
    }
}
