package dev.signmill.crypto.internal.math;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * 64 bits that change with any change to one word, as every step can be undone. It guards against failing memory, not
 * against an adversary, and that of a secret is secret. Constant time.
 */
public final class Checksum {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** Not zero, so that zeroed memory does not pass. */
    private static final long START = 1;

    private Checksum() {}

    public static long of(long w0, long w1, long w2, long w3) {
        return step(step(step(step(START, w0), w1), w2), w3);
    }

    public static long of(long[] words) {
        long sum = START;
        for (long word : words) {
            sum = step(sum, word);
        }
        return sum;
    }

    /** The length is a multiple of eight. */
    public static long of(byte[] bytes) {
        long sum = START;
        for (int i = 0; i < bytes.length; i += Long.BYTES) {
            sum = step(sum, (long) WORD.get(bytes, i));
        }
        return sum;
    }

    private static long step(long sum, long word) {
        return Long.rotateLeft(sum, 27) + word;
    }
}
