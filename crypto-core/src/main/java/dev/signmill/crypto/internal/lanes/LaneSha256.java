package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.vector.HashKernel;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * SHA-256 of one message in each lane, all of one length. Each starts with a block that many share, a tag or an HMAC key,
 * whose state the caller keeps. Arrays are laid out as in {@link HashKernel}. One thread at a time. Tests extend it to
 * inject faults.
 */
public class LaneSha256 {
    public static final int LANES = HashKernel.LANES;

    /** Fewer messages than this go faster one by one. */
    public static final int FASTER_FROM = 7;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int BLOCK = 64;
    private static final int HASH = 32;

    // A flipped bit in any of these three fails the known answer.
    private static final int[] INITIAL = primes(8)
            .flatMap(p -> IntStream.range(0, LANES).map(lane -> fraction(StrictMath.sqrt(p))))
            .toArray();
    private static final int[] ROUND_CONSTANTS =
            primes(64).map(p -> fraction(StrictMath.cbrt(p))).toArray();
    private static final int[] KNOWN_HASHES = knownHashes();

    private final int[] words = new int[80 * LANES];
    private final int[] known = buffer(HASH);

    LaneSha256() {}

    /** Room for so many bytes in each lane. */
    public static int[] buffer(int bytes) {
        return new int[(bytes + 3) / 4 * LANES];
    }

    /** Writes bytes to a lane, from a place that is a multiple of four, in whole words. */
    public static void put(int[] buffer, int lane, int place, byte[] bytes) {
        for (int word = 0; word < bytes.length / 4; word++) {
            buffer[(place / 4 + word) * LANES + lane] = (int) WORD.get(bytes, 4 * word);
        }
    }

    /** Reads a lane's first 32 bytes. */
    public static void get(byte[] hash, int[] buffer, int lane) {
        for (int word = 0; word < HASH / 4; word++) {
            WORD.set(hash, 4 * word, buffer[word * LANES + lane]);
        }
    }

    /** r = the state after a first block that is the same in every lane. */
    public final void start(int[] r, byte[] block) {
        for (int word = 0; word < BLOCK / 4; word++) {
            Arrays.fill(words, word * LANES, (word + 1) * LANES, (int) WORD.get(block, 4 * word));
        }
        compress(r, INITIAL);
    }

    /** r = the state after HMAC's first block, for the 32-byte keys and a pad of four equal bytes. */
    public final void startKeyed(int[] r, int[] keys, int pad) {
        for (int i = 0; i < 8 * LANES; i++) {
            words[i] = keys[i] ^ pad;
        }
        Arrays.fill(words, 8 * LANES, 16 * LANES, pad);
        compress(r, INITIAL);
    }

    /**
     * The first 32 bytes of r become the hash of the first block and then {@code length} bytes of the message, whose last
     * word is filled up with zeros. r may be the message.
     */
    public final void finish(int[] r, int[] started, int[] message, int length) {
        int blocks = (length + 8) / BLOCK + 1;
        for (int block = 0; block < blocks; block++) {
            int left = length - block * BLOCK;
            int filled = Math.max(0, Math.min(BLOCK, left + 3)) / 4 * LANES;
            if (filled > 0) {
                System.arraycopy(message, block * 16 * LANES, words, 0, filled);
            }
            Arrays.fill(words, filled, 16 * LANES, 0);
            for (int lane = 0; left >= 0 && left < BLOCK && lane < LANES; lane++) {
                words[left / 4 * LANES + lane] |= 0x80000000 >>> (8 * (left % 4));
            }
            if (block == blocks - 1) {
                Arrays.fill(words, 15 * LANES, 16 * LANES, 8 * (BLOCK + length));
            }
            compress(r, block == 0 ? started : r);
        }
    }

    void compress(int[] r, int[] state) {
        HashKernel.compress(r, state, words, ROUND_CONSTANTS);
    }

    /** Before and after the hashes that it is to vouch for, as the JIT may compile the kernel anew between. */
    public final void requireKnownAnswer() {
        for (int i = 0; i < known.length; i++) {
            known[i] = i;
        }
        startKeyed(known, known, 0);
        finish(known, known, known, 0);
        if (!Arrays.equals(known, KNOWN_HASHES)) {
            throw new ArithmeticFault("SHA-256 gives a wrong known answer in the lanes");
        }
    }

    public final void wipe() {
        Arrays.fill(words, 0);
    }

    /** By the JDK's SHA-256. */
    private static int[] knownHashes() {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            int[] numbered = IntStream.range(0, 8 * LANES).toArray();
            int[] hashes = buffer(HASH);
            byte[] block = new byte[BLOCK];
            for (int lane = 0; lane < LANES; lane++) {
                get(block, numbered, lane);
                put(hashes, lane, 0, digest.digest(block));
            }
            return hashes;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    private static IntStream primes(int count) {
        return IntStream.iterate(2, n -> n + 1)
                .filter(n -> IntStream.range(2, n).noneMatch(divisor -> n % divisor == 0))
                .limit(count);
    }

    /** The first 32 bits after the point. */
    private static int fraction(double root) {
        return (int) (long) (root * 0x1p32);
    }
}
