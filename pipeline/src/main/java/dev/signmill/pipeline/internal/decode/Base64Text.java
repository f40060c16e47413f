package dev.signmill.pipeline.internal.decode;

import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Signatures and public keys as wallets and cloud KMSs write them, where hex is the rule. */
public final class Base64Text {
    private static final String PEM_BEGIN = "-----BEGIN PUBLIC KEY-----";
    private static final String PEM_END = "-----END PUBLIC KEY-----";

    /** Any short word is base64 too. */
    private static final int SHORTEST = 32;

    private Base64Text() {}

    /** Whether it is meant as hex, even with a typo. Of base64's letters, two in three are not hex digits. */
    public static boolean isMostlyHex(String text) {
        int others = 0;
        for (int i = 0; i < text.length(); i++) {
            others += HexFormat.isHexDigit(text.charAt(i)) ? 0 : 1;
        }
        return others <= 1 + text.length() / 8;
    }

    /** Either alphabet, with any line breaks and a public key's PEM lines around it; null for anything else. */
    public static byte @Nullable [] decode(String text) {
        StringBuilder letters = new StringBuilder(text.length());
        for (char c : text.replace(PEM_BEGIN, "").replace(PEM_END, "").toCharArray()) {
            if (!Character.isWhitespace(c)) {
                letters.append(c == '-' ? '+' : c == '_' ? '/' : c);
            }
        }
        try {
            byte[] bytes = Base64.getDecoder().decode(letters.toString());
            return bytes.length >= SHORTEST ? bytes : null;
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }
}
