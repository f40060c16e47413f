package dev.signmill.crypto;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Function;

/** Hex without tables or branches, as the digits may be a secret's; the JDK's {@code HexFormat} has both. */
final class Hex {
    private Hex() {}

    /** Hands the bytes to the parser and then wipes them. Empty for anything but whole pairs of hex digits. */
    static <T> Optional<T> parse(CharSequence hex, Function<byte[], Optional<T>> parser) {
        byte[] bytes = new byte[hex.length() / 2];
        int invalid = -(hex.length() % 2);
        for (int i = 0; i < bytes.length; i++) {
            int value = (digit(hex.charAt(2 * i)) << 4) | digit(hex.charAt(2 * i + 1));
            invalid |= value;
            bytes[i] = (byte) value;
        }
        Optional<T> parsed = invalid < 0 ? Optional.empty() : parser.apply(bytes);
        Bytes.wipe(bytes);
        return parsed;
    }

    /** 0 to 15, or −1. */
    private static int digit(int c) {
        int lower = c | 0x20;
        int isNumber = (('0' - 1 - c) & (c - '9' - 1)) >> 31;
        int isLetter = (('a' - 1 - lower) & (lower - 'f' - 1)) >> 31;
        return (isNumber & (c - '0')) | (isLetter & (lower - 'a' + 10)) | ~(isNumber | isLetter);
    }

    static String format(byte[] bytes) {
        byte[] digits = new byte[2 * bytes.length];
        for (int i = 0; i < digits.length; i++) {
            int value = (bytes[i / 2] >> (4 - 4 * (i % 2))) & 15;
            digits[i] = (byte) ('0' + value + (((9 - value) >> 31) & ('a' - '9' - 1)));
        }
        String hex = new String(digits, StandardCharsets.ISO_8859_1);
        Bytes.wipe(digits);
        return hex;
    }
}
