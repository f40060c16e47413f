package dev.signmill.chains.internal.json;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.refusal.Refusals;
import java.math.BigInteger;

/** Exact integers from a JSON number, a decimal string or a {@code 0x} string. None passes through a double. */
public final class Integers {
    /** 2^256 has 78 decimal digits. The bound comes before BigInteger, whose parsing is quadratic. */
    private static final int MAX_DIGITS = 78;

    private Integers() {}

    /** From 0 to 2^256 − 1. */
    public static BigInteger quantity(Json json) {
        String text = textOf(json);
        if (text.startsWith("-")) {
            throw negative();
        }
        return unsigned(magnitude(text, 0), 256);
    }

    /** Of either sign and any size up to 78 digits. */
    public static BigInteger signed(Json json) {
        String text = textOf(json);
        return text.startsWith("-") ? magnitude(text, 1).negate() : magnitude(text, 0);
    }

    /** The value, if it is from 0 to 2^bits − 1. */
    public static BigInteger unsigned(BigInteger value, int bits) {
        if (value.signum() < 0) {
            throw negative();
        }
        if (value.bitLength() > bits) {
            throw tooLarge(bits);
        }
        return value;
    }

    private static String textOf(Json json) {
        if (json instanceof Json.Num number) {
            return number.text();
        }
        if (json instanceof Json.Str string) {
            return string.text();
        }
        throw Values.wrongKind(json, "a whole number, or a string of one in decimal or 0x hex");
    }

    private static BigInteger magnitude(String text, int from) {
        int radix = text.startsWith("0x", from) ? 16 : 10;
        int start = radix == 16 ? from + 2 : from;
        if (start == text.length()) {
            throw Refusals.because("has no digits; write zero as 0 or \"0x0\"");
        }
        long low = 0;
        int significant = 0;
        for (int i = start; i < text.length(); i++) {
            int digit = HexText.digit(text.charAt(i));
            if (digit < 0 || digit >= radix) {
                throw Refusals.because(
                        "is not a whole number; give decimal digits or 0x hex, in the smallest unit, with no point or exponent");
            }
            low = low * radix + digit;
            significant += significant > 0 || digit > 0 ? 1 : 0;
        }
        if (significant > MAX_DIGITS) {
            throw tooLarge(256);
        }
        // So many digits stay below 2^64, where only the sign shows whether a long holds them.
        boolean fitsLong = significant <= (radix == 16 ? 16 : 19) && low >= 0;
        return fitsLong ? BigInteger.valueOf(low) : new BigInteger(text.substring(text.length() - significant), radix);
    }

    private static BadPayloadException negative() {
        return Refusals.because("is negative; give zero or more");
    }

    private static BadPayloadException tooLarge(int bits) {
        return Refusals.because("is too large; give a number below 2^" + bits);
    }
}
