package dev.signmill.crypto.internal.math;

/**
 * Signed odd digits, without branches. Reading every bit of an L-bit number m as +1 or −1 gives 2m − (2^L − 1). A window
 * of such bits is never zero, so every window costs the same addition, from a table of odd multiples.
 */
public final class OddDigit {
    private OddDigit() {}

    public static int of(int bits, int width) {
        return 2 * bits + 1 - (1 << width);
    }

    /** The place of the digit's size in the table 1, 3, 5, … */
    public static int index(int digit) {
        return (digit ^ (digit >> 31)) >>> 1;
    }

    /** 1 for a negative digit, else 0. */
    public static int isNegative(int digit) {
        return digit >>> 31;
    }
}
