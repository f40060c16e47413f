package dev.signmill.server.internal.ethereum;

import java.util.HexFormat;
import java.util.Optional;

/** Hex as Ethereum's tools write it. */
final class Hex {
    private Hex() {}

    static boolean isPrefixed(String text) {
        return text.regionMatches(true, 0, "0x", 0, 2);
    }

    /** In any case, with or without {@code 0x}. */
    static Optional<byte[]> parse(String text) {
        try {
            return Optional.of(HexFormat.of().parseHex(isPrefixed(text) ? text.substring(2) : text));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    static String prefixed(byte[] bytes) {
        return "0x" + HexFormat.of().formatHex(bytes);
    }
}
