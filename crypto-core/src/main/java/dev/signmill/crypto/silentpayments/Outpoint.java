package dev.signmill.crypto.silentpayments;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/** A coin's 36 bytes as a transaction has them, which is also the order in which BIP-352 compares them. */
final class Outpoint implements Comparable<Outpoint> {
    private static final int ID = 32;

    /** Never written to. */
    final byte[] bytes = new byte[ID + Integer.BYTES];

    /** The index is read as unsigned. */
    Outpoint(String transactionId, int index) {
        if (transactionId.length() != 2 * ID) {
            throw notAnId();
        }
        try {
            for (int i = 0; i < ID; i++) {
                bytes[ID - 1 - i] = (byte) HexFormat.fromHexDigits(transactionId, 2 * i, 2 * i + 2);
            }
        } catch (IllegalArgumentException notHex) {
            throw notAnId();
        }
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(ID, index);
    }

    private static IllegalArgumentException notAnId() {
        return new IllegalArgumentException("a transaction's id must be 64 hex digits, as a node prints it");
    }

    @Override
    public int compareTo(Outpoint other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }
}
