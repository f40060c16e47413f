package dev.signmill.cli.terminal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hides what could be a secret in a message. 32 or 64 bytes of hex could be a key or a seed, unless the message says what they are. */
final class Redaction {
    private static final String HIDDEN = "<hidden>";

    private static final Pattern LONG_WORD = Pattern.compile("(?<![\\w/.-])\\p{Alnum}{50,}(?![\\w/]|[.-]\\w)");
    private static final Pattern BASE64_KEY = Pattern.compile("(?<![\\w+/-])[\\w+/-]{43}=");

    /** What no form of secret looks like. */
    private static final Pattern PUBLIC = Pattern.compile(String.join(
            "|",
            // A compressed public key; an uncompressed one, or a signature of 65 bytes.
            "(?:0x)?(?:0[23]\\p{XDigit}{64}|\\p{XDigit}{130})",
            // A DER signature, whose first number is long: a key's is a version.
            "(?:0x)?304\\p{XDigit}02[12]\\p{XDigit}{125,137}",
            // An Ethereum transaction, a Bitcoin one and a PSBT.
            "0x(?:0[1-4])?f[89ab]\\p{XDigit}{160,}|0[123]000000\\p{XDigit}{150,}|(?:70736274ff|cHNidP8)\\p{Alnum}*",
            "(?i:(?:bc|tb|bcrt|npub)1[02-9ac-hj-np-z]{58,59})",
            "\\p{Alpha}pub\\p{Alnum}{107}"));

    /** As in a result's JSON, or a sentence. Not a public key's name: a private one is put in its place too often. */
    private static final Pattern NAMED_PUBLIC = Pattern.compile(
            "(?i)(?<=(?:signature|digest|hash|txid|transaction|transaction ?id|merkle ?root)[\"':= ]{1,4})(?:0x)?\\p{XDigit}+");

    /** The commonest words of a sentence are in no list of BIP-39. */
    private static final String WORD =
            "(?!(?:the|and|for|not|was|are|but|has|its|from|with|were|been|than)\\b)[a-z]{3,8}";

    private static final Pattern MNEMONIC = Pattern.compile("(?<![\\w/.-])" + WORD + "(?:(?: |', ')" + WORD + "){10,}");
    private static final Pattern PASSWORD =
            Pattern.compile("(--(?:new-)?(?:passphrase|password|(?:pkcs11-)?pin)(?:=|', '))[^']*");

    private Redaction() {}

    static String of(String text) {
        Matcher named = NAMED_PUBLIC.matcher(text).useTransparentBounds(true);
        String shown = LONG_WORD
                .matcher(text)
                .replaceAll(found -> PUBLIC.matcher(found.group()).matches()
                                || named.region(found.start(), found.end()).matches()
                        ? found.group()
                        : HIDDEN);
        shown = BASE64_KEY.matcher(shown).replaceAll(HIDDEN);
        shown = MNEMONIC.matcher(shown).replaceAll(HIDDEN);
        return PASSWORD.matcher(shown).replaceAll("$1" + HIDDEN);
    }
}
