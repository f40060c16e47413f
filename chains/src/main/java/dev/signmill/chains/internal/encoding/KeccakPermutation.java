package dev.signmill.chains.internal.encoding;

import static java.lang.Long.rotateLeft;

/** Keccak-f[1600] of FIPS 202, on 25 lanes. Lane (x, y) is at x + 5y. */
final class KeccakPermutation {
    static final int LANES = 25;

    private static final long[] ROUND_CONSTANTS = new long[24];

    static {
        // The bits come from the shift register of x^8 + x^6 + x^5 + x^4 + 1, seven to a round.
        int register = 1;
        for (int bit = 0; bit < 7 * ROUND_CONSTANTS.length; bit++) {
            ROUND_CONSTANTS[bit / 7] |= (register & 1L) << ((1 << (bit % 7)) - 1);
            register = (register << 1) ^ ((register >> 7) * 0x171);
        }
    }

    private KeccakPermutation() {}

    /** Rounds go from one array to the other and back, so that few values are live in registers at a time. */
    static void apply(long[] state, long[] spare) {
        for (int round = 0; round < ROUND_CONSTANTS.length; round += 2) {
            round(state, spare, ROUND_CONSTANTS[round]);
            round(spare, state, ROUND_CONSTANTS[round + 1]);
        }
    }

    /** Theta is c and d. Rho is the rotations, and pi the choice of lanes for each row. Iota is the constant. */
    private static void round(long[] a, long[] next, long constant) {
        long c0 = a[0] ^ a[5] ^ a[10] ^ a[15] ^ a[20];
        long c1 = a[1] ^ a[6] ^ a[11] ^ a[16] ^ a[21];
        long c2 = a[2] ^ a[7] ^ a[12] ^ a[17] ^ a[22];
        long c3 = a[3] ^ a[8] ^ a[13] ^ a[18] ^ a[23];
        long c4 = a[4] ^ a[9] ^ a[14] ^ a[19] ^ a[24];
        long d0 = c4 ^ rotateLeft(c1, 1);
        long d1 = c0 ^ rotateLeft(c2, 1);
        long d2 = c1 ^ rotateLeft(c3, 1);
        long d3 = c2 ^ rotateLeft(c4, 1);
        long d4 = c3 ^ rotateLeft(c0, 1);
        chi(
                next,
                0,
                a[0] ^ d0,
                rotateLeft(a[6] ^ d1, 44),
                rotateLeft(a[12] ^ d2, 43),
                rotateLeft(a[18] ^ d3, 21),
                rotateLeft(a[24] ^ d4, 14));
        chi(
                next,
                5,
                rotateLeft(a[3] ^ d3, 28),
                rotateLeft(a[9] ^ d4, 20),
                rotateLeft(a[10] ^ d0, 3),
                rotateLeft(a[16] ^ d1, 45),
                rotateLeft(a[22] ^ d2, 61));
        chi(
                next,
                10,
                rotateLeft(a[1] ^ d1, 1),
                rotateLeft(a[7] ^ d2, 6),
                rotateLeft(a[13] ^ d3, 25),
                rotateLeft(a[19] ^ d4, 8),
                rotateLeft(a[20] ^ d0, 18));
        chi(
                next,
                15,
                rotateLeft(a[4] ^ d4, 27),
                rotateLeft(a[5] ^ d0, 36),
                rotateLeft(a[11] ^ d1, 10),
                rotateLeft(a[17] ^ d2, 15),
                rotateLeft(a[23] ^ d3, 56));
        chi(
                next,
                20,
                rotateLeft(a[2] ^ d2, 62),
                rotateLeft(a[8] ^ d3, 55),
                rotateLeft(a[14] ^ d4, 39),
                rotateLeft(a[15] ^ d0, 41),
                rotateLeft(a[21] ^ d1, 2));
        next[0] ^= constant;
    }

    private static void chi(long[] next, int row, long b0, long b1, long b2, long b3, long b4) {
        next[row] = b0 ^ (~b1 & b2);
        next[row + 1] = b1 ^ (~b2 & b3);
        next[row + 2] = b2 ^ (~b3 & b4);
        next[row + 3] = b3 ^ (~b4 & b0);
        next[row + 4] = b4 ^ (~b0 & b1);
    }
}
