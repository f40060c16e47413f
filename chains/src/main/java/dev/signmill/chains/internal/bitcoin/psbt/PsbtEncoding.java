package dev.signmill.chains.internal.bitcoin.psbt;

import dev.signmill.chains.internal.bitcoin.transaction.Place;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** The three ways in which a PSBT travels. */
public enum PsbtEncoding {
    BINARY,
    BASE64,
    HEX;

    private static final Place PSBT = Place.of("psbt");
    private static final String BASE64_START = "cHNidP";
    private static final String HEX_START = "70736274ff";
    private static final Pattern BLANKS = Pattern.compile("\\s+");

    /** Whether a file begins as a PSBT does, in any encoding. */
    public static boolean isPsbt(byte[] file) {
        String start = trim(new String(file, 0, Math.min(file.length, 256), StandardCharsets.UTF_8));
        return PsbtReader.hasMagic(file) || start.startsWith(BASE64_START) || startsAsHex(start);
    }

    /** Without the blanks and the byte order mark that editors leave around a text. */
    public static String trim(String text) {
        checkLength(text.length());
        return (text.startsWith("\uFEFF") ? text.substring(1) : text).strip();
    }

    public static void checkLength(int characters) {
        if (characters > Limits.TEXT) {
            throw PSBT.refuse("is too long: the limit is " + Limits.BYTES + " bytes; split the transaction");
        }
    }

    /** The encoding of a trimmed text. */
    public static PsbtEncoding of(String text) {
        if (startsAsHex(text)) {
            return HEX;
        }
        if (text.startsWith(BASE64_START)) {
            return BASE64;
        }
        throw PSBT.refuse("is not a PSBT, which begins with cHNidP8 in base64 or 70736274ff in hex; a raw transaction"
                + " lacks the amounts that it spends, so have your wallet export a PSBT");
    }

    /** The bytes of a text, which may be broken into lines. */
    public byte[] decode(String text) {
        String joined = text.indexOf('\n') < 0 ? text : BLANKS.matcher(text).replaceAll("");
        try {
            return this == HEX
                    ? HexFormat.of().parseHex(joined)
                    : Base64.getDecoder().decode(joined);
        } catch (IllegalArgumentException e) {
            throw PSBT.refuse(
                    "is not valid " + (this == HEX ? "hex" : "base64") + "; look for a stray character or a cut");
        }
    }

    /** Binary has no text of its own, and takes base64. */
    public String toText(byte[] bytes) {
        return this == HEX
                ? HexFormat.of().formatHex(bytes)
                : Base64.getEncoder().encodeToString(bytes);
    }

    private static boolean startsAsHex(String text) {
        return text.regionMatches(true, 0, HEX_START, 0, HEX_START.length());
    }
}
