package dev.signmill.chains.internal.protobuf;

import java.nio.ByteBuffer;

/** Writes a message's fields in the order given. One thread at a time. */
public final class ProtoWriter {
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    /** The field's number is below 16, so its tag is one byte. */
    public ProtoWriter bytes(int number, byte[] value) {
        buffer = ByteBuffer.allocate(buffer.position() + 6 + value.length).put(buffer.flip());
        buffer.put((byte) (number << 3 | ProtoReader.LENGTH_DELIMITED));
        int rest = value.length;
        for (; rest >= 0x80; rest >>>= 7) {
            buffer.put((byte) (rest | 0x80));
        }
        buffer.put((byte) rest).put(value);
        return this;
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[buffer.position()];
        buffer.get(0, bytes);
        return bytes;
    }
}
