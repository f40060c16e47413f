package dev.signmill.chains.internal.encoding;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/**
 * Keccak-256 as Ethereum has it, with the padding from before SHA-3, which the JDK lacks. A transfer takes three short
 * hashes, and Bouncy Castle's cost a sixth more, and leave garbage. An instance is for one thread at a time.
 */
public final class Keccak {
    /** The bytes of a block. */
    private static final int RATE = 136;

    private static final int SIZE = 32;
    private static final VarHandle LANE = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final ThreadLocal<Keccak> REUSED = ThreadLocal.withInitial(Keccak::new);

    private final long[] state = new long[KeccakPermutation.LANES];
    private final long[] spare = new long[KeccakPermutation.LANES];

    /** How much of the block is filled: less than all. */
    private int filled;

    public static byte[] hash(byte[] bytes) {
        return hash(bytes, 0, bytes.length);
    }

    public static byte[] hash(byte[] bytes, int offset, int length) {
        // An Error may have cut its last use short.
        return REUSED.get().reset().update(bytes, offset, length).finish();
    }

    public Keccak update(byte[] bytes, int offset, int length) {
        int at = Objects.checkFromIndexSize(offset, length, bytes.length);
        int end = offset + length;
        while (end - at >= RATE - filled) {
            int rest = RATE - filled;
            absorb(bytes, at, at + rest);
            KeccakPermutation.apply(state, spare);
            filled = 0;
            at += rest;
        }
        absorb(bytes, at, end);
        return this;
    }

    /** The hash of all that was given. The instance is then used up. */
    public byte[] finish() {
        state[filled >>> 3] ^= 1L << (Byte.SIZE * (filled & 7));
        state[RATE / Long.BYTES - 1] ^= Long.MIN_VALUE;
        KeccakPermutation.apply(state, spare);
        byte[] hash = new byte[SIZE];
        for (int lane = 0; lane < SIZE / Long.BYTES; lane++) {
            LANE.set(hash, lane * Long.BYTES, state[lane]);
        }
        return hash;
    }

    /** They fit in the block. */
    private void absorb(byte[] bytes, int from, int to) {
        int at = from;
        int place = filled;
        for (; at < to && (place & 7) != 0; at++, place++) {
            state[place >>> 3] ^= (bytes[at] & 0xffL) << (Byte.SIZE * (place & 7));
        }
        int lane = place >>> 3;
        for (; to - at >= Long.BYTES; at += Long.BYTES) {
            state[lane++] ^= (long) LANE.get(bytes, at);
        }
        long last = 0;
        for (int i = to - 1; i >= at; i--) {
            last = last << Byte.SIZE | (bytes[i] & 0xffL);
        }
        state[lane] ^= last;
        filled += to - from;
    }

    private Keccak reset() {
        Arrays.fill(state, 0);
        filled = 0;
        return this;
    }
}
