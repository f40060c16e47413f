package dev.signmill.crypto.field;

import dev.signmill.crypto.internal.math.Limbs;
import java.util.Arrays;

/**
 * A normalized field element packed into eight 32-bit words, 32 bytes in all. Mutable and not thread-safe. It may hold a
 * secret, so it prints no value and compares by identity.
 */
public final class FieldStorage {
    /** The number of words. */
    public static final int WORDS = 8;

    private final int[] words = new int[WORDS];

    /** Zero. */
    public FieldStorage() {}

    /** Takes the most significant word first, as the number is written. The value must be below p. */
    public FieldStorage(int w7, int w6, int w5, int w4, int w3, int w2, int w1, int w0) {
        words[0] = w0;
        words[1] = w1;
        words[2] = w2;
        words[3] = w3;
        words[4] = w4;
        words[5] = w5;
        words[6] = w6;
        words[7] = w7;
    }

    /** The word at {@code index}; 0 is the least significant. */
    public int word(int index) {
        return words[index];
    }

    /** Copies {@code a} if {@code flag} is 1 and keeps the value if it is 0, in constant time. */
    public FieldStorage cmov(FieldStorage a, int flag) {
        assert (flag & ~1) == 0 : "the flag must be 0 or 1";
        for (int i = 0; i < WORDS; i++) {
            words[i] ^= (words[i] ^ a.words[i]) & -flag;
        }
        return this;
    }

    /** Overwrites the value with zero. */
    public void clear() {
        Arrays.fill(words, 0);
    }

    void pack(long[] limbs) {
        for (int i = 0; i < WORDS / 2; i++) {
            long pair = Limbs.word(limbs, i);
            words[2 * i] = (int) pair;
            words[2 * i + 1] = (int) (pair >>> 32);
        }
    }

    void unpack(long[] limbs) {
        Limbs.setWords(limbs, pair(0), pair(2), pair(4), pair(6));
    }

    private long pair(int index) {
        return Integer.toUnsignedLong(words[index]) | ((long) words[index + 1] << 32);
    }

    @Override
    public String toString() {
        return "FieldStorage[redacted]";
    }
}
