package dev.signmill.chains.internal.abi;

import java.math.BigInteger;
import java.util.Arrays;

/** The ABI's 32-byte words. */
public final class Words {
    public static final int SIZE = 32;

    private Words() {}

    /** In two's complement. The value fits 256 bits, signed or unsigned. */
    public static byte[] of(BigInteger value) {
        byte[] bytes = value.toByteArray();
        int length = Math.min(bytes.length, SIZE);
        byte[] word = new byte[SIZE];
        Arrays.fill(word, 0, SIZE - length, (byte) (value.signum() < 0 ? -1 : 0));
        System.arraycopy(bytes, bytes.length - length, word, SIZE - length, length);
        return word;
    }

    /** With zeros in front, as an address has them. */
    public static byte[] padded(byte[] bytes) {
        byte[] word = new byte[SIZE];
        System.arraycopy(bytes, 0, word, SIZE - bytes.length, bytes.length);
        return word;
    }
}
