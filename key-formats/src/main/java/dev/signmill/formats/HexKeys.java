package dev.signmill.formats;

import dev.signmill.formats.ImportedKey.Single;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A key's 32 bytes in hex, or its DER. */
final class HexKeys {
    private static final Pattern HEX = Pattern.compile("(?:0[xX])?(\\p{XDigit}++)");
    private static final Pattern NEARLY_HEX =
            Pattern.compile("(?:0[xX])?\\p{XDigit}*+[^\\p{XDigit}]{1,2}\\p{XDigit}*+");

    private static final Pattern GROUPS = Pattern.compile("(?:0[xX])?(?:(?:\\p{XDigit}{2})++[\\s:]*+)++");

    private HexKeys() {}

    /** Without the spaces, colons and line ends between its bytes, as xxd and OpenSSL write them, if that leaves one key. */
    static Optional<String> ungrouped(String text) {
        return Optional.of(text)
                .filter(grouped -> GROUPS.matcher(grouped).matches())
                .map(grouped -> grouped.replaceAll("[\\s:]", ""))
                .filter(digits -> digits.matches("(?:0[xX])?(?:00)?\\p{XDigit}{64}"));
    }

    static boolean fits(String text) {
        return HEX.matcher(text).matches();
    }

    static boolean nearlyFits(String text) {
        return text.length() >= 64
                && text.length() <= 68
                && NEARLY_HEX.matcher(text).matches();
    }

    static Single read(String text, Hints hints) {
        Matcher hex = HEX.matcher(text);
        if (!hex.matches()) {
            throw KeyFormatException.damaged("it looks like a key in hex, but holds something that is not a hex digit");
        }
        String digits = hex.group(1);
        int length = digits.length();
        byte[] bytes = HexFormat.of().parseHex("0".repeat(length % 2) + digits);
        try {
            if (length > 68 && length != 128 && PemReading.isDer(bytes)) {
                return new PemReading(hints.passwords()).fromDer(bytes);
            }
            requireKeyLength(digits, hints.expected() != null);
            return Single.of(bytes, false);
        } finally {
            Arrays.fill(bytes, (byte) 0);
        }
    }

    private static void requireKeyLength(String digits, boolean mayPad) {
        int length = digits.length();
        if (length == 128) {
            throw KeyFormatException.unsupported(
                    "128 hex digits are a public key or a seed, not a private key, which has 64");
        }
        if ((length == 130 && digits.startsWith("04")) || (length == 66 && digits.matches("0[23].*"))) {
            throw KeyFormatException.publicKey("a public key");
        }
        if (length > 64 && !(length == 66 && digits.startsWith("00"))) {
            throw KeyFormatException.damaged("it has " + length + " hex digits, and a key has 64");
        }
        if (length < 64 && !mayPad) {
            throw KeyFormatException.damaged(
                    "it has " + length + " hex digits, and a key has 64. Either a leading zero was"
                            + " dropped or the paste was cut; to pad it with zeros, give the address or public key to expect");
        }
    }
}
