package dev.signmill.policy.internal.rules;

import java.math.BigInteger;

/** Exact amounts as text. */
public final class Decimals {
    private static final long BILLION = 1_000_000_000;

    private Decimals() {}

    /** Of a number that is not negative, with no needless zeros. */
    public static String write(BigInteger units, int places) {
        String digits = whole(units);
        int point = digits.length() - places;
        int end = digits.length();
        while (end > Math.max(point, 0) && digits.charAt(end - 1) == '0') {
            end--;
        }
        if (end <= Math.max(point, 0)) {
            return point > 0 ? digits.substring(0, point) : "0";
        }
        return point > 0
                ? digits.substring(0, point) + "." + digits.substring(point, end)
                : "0." + "0".repeat(-point) + digits.substring(0, end);
    }

    /** As {@code toString}, which is slow for small numbers too. */
    public static String whole(BigInteger number) {
        if (number.bitLength() < Long.SIZE) {
            return Long.toString(number.longValue());
        }
        if (number.bitLength() > 92 || number.signum() < 0) {
            return number.toString();
        }
        // Long division by 10^9, in two steps. The quotient is below 2^63.
        long high = number.shiftRight(32).longValue();
        long low = (high % BILLION) << 32 | (number.longValue() & 0xFFFFFFFFL);
        return (((high / BILLION) << 32) + low / BILLION)
                + Long.toString(BILLION + low % BILLION).substring(1);
    }
}
