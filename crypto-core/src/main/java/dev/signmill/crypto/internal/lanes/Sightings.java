package dev.signmill.crypto.internal.lanes;

import java.util.Arrays;

/**
 * Tells when a key is seen often: {@value #OFTEN} times within a period of {@value #PERIOD} sightings. Every key has a
 * count of its own, so a flood of others can only thin it out. Any content is safe, as it decides on speed alone. One
 * thread at a time.
 */
final class Sightings {
    static final int PERIOD = 8192;

    /** A table costs what a dozen uses save, so keys that stop coming once they have one add a third at most. */
    static final int OFTEN = 32;

    private static final int COUNT_MASK = 0xFF;
    private static final int MOST_PROBES = 64;

    /** 24 bits of a key's hash, and its count. At most half full. */
    private final int[] slots = new int[2 * PERIOD];

    private int seen;

    /** True once a period for a key, when it has reached the count. */
    boolean add(long hash) {
        if (Integer.compareUnsigned(seen++, PERIOD) >= 0) {
            Arrays.fill(slots, 0);
            seen = 1;
        }
        int mark = (int) (hash >>> 32) & ~COUNT_MASK;
        for (int probe = 0; probe < MOST_PROBES; probe++) {
            int at = ((int) hash + probe) & (slots.length - 1);
            if (slots[at] == 0 || (slots[at] & ~COUNT_MASK) == mark) {
                int count = (slots[at] & COUNT_MASK) + 1;
                slots[at] = mark | Math.min(count, OFTEN);
                return count == OFTEN;
            }
        }
        return false;
    }
}
