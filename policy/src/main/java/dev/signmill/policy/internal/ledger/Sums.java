package dev.signmill.policy.internal.ledger;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An array of exact sums, none negative. Those below 2^126 are two words each, so the collector has nothing to copy. */
final class Sums {
    private static final int PACKED_BITS = 126;
    private static final long LARGE = -1;

    /** High, then low. */
    private long[] words;

    /** Made on first need, for the sums whose high word is {@link #LARGE}. */
    private BigInteger @Nullable [] large;

    Sums(int length) {
        words = new long[2 * length];
    }

    void resize(int length) {
        words = Arrays.copyOf(words, 2 * length);
        large = large == null ? null : Arrays.copyOf(large, length);
    }

    BigInteger get(int at) {
        return large != null && words[2 * at] == LARGE
                ? large[at]
                : new BigInteger(ByteBuffer.allocate(16)
                        .putLong(words[2 * at])
                        .putLong(words[2 * at + 1])
                        .array());
    }

    void set(int at, BigInteger sum) {
        if (sum.signum() < 0) {
            throw new IllegalStateException("a sum of charges is negative");
        }
        if (sum.bitLength() <= PACKED_BITS) {
            words[2 * at] = highOf(sum);
            words[2 * at + 1] = sum.longValue();
        } else {
            large = large == null ? new BigInteger[words.length / 2] : large;
            large[at] = sum;
            words[2 * at] = LARGE;
        }
    }

    void add(int at, BigInteger amount) {
        if (amount.bitLength() > PACKED_BITS || !addWords(at, highOf(amount), amount.longValue())) {
            set(at, get(at).add(amount));
        }
    }

    void addFrom(int at, int other) {
        if (!addWords(at, words[2 * other], words[2 * other + 1])) {
            set(at, get(at).add(get(other)));
        }
    }

    void copyFrom(int at, int other) {
        words[2 * at] = words[2 * other];
        words[2 * at + 1] = words[2 * other + 1];
        if (large != null) {
            large[at] = large[other];
        }
    }

    /** False, with nothing changed, if either is large or their sum would be. */
    private boolean addWords(int at, long high, long low) {
        long lowSum = words[2 * at + 1] + low;
        long highSum = words[2 * at] + high + (Long.compareUnsigned(lowSum, low) < 0 ? 1 : 0);
        if ((words[2 * at] | high | highSum) >>> (PACKED_BITS - Long.SIZE) != 0) {
            return false;
        }
        words[2 * at] = highSum;
        words[2 * at + 1] = lowSum;
        return true;
    }

    private static long highOf(BigInteger number) {
        return number.bitLength() <= Long.SIZE
                ? 0
                : number.shiftRight(Long.SIZE).longValue();
    }

    /** A byte with the length, then the number in two's complement. */
    void put(int at, ByteBuffer out) {
        if (words[2 * at] == LARGE) {
            byte[] bytes = get(at).toByteArray();
            out.put((byte) bytes.length).put(bytes);
        } else {
            out.put((byte) 16).putLong(words[2 * at]).putLong(words[2 * at + 1]);
        }
    }

    /** For {@link #put}. A sum of amounts of 256 bits stays far below 2^500. */
    int mostBytesEach() {
        return large == null ? 17 : 64;
    }
}
