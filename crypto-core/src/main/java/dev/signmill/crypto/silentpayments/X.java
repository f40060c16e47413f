package dev.signmill.crypto.silentpayments;

import java.nio.ByteBuffer;

/** A public x coordinate, to compare or to look up. */
record X(long w0, long w1, long w2, long w3) {
    /** Of the 32 bytes from the offset on. */
    static X of(byte[] bytes, int offset) {
        ByteBuffer words = ByteBuffer.wrap(bytes, offset, 32);
        return new X(words.getLong(), words.getLong(), words.getLong(), words.getLong());
    }
}
