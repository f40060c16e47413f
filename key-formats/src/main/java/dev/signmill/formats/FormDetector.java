package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.ImportedKey.Single;
import dev.signmill.formats.KeyFormatException.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the forms apart, and reads the two that have no structure: hex and raw bytes. */
final class FormDetector {
    private static final Pattern HEX = Pattern.compile("(?:0[xX])?(\\p{XDigit}++)");
    private static final Pattern BASE58 =
            Pattern.compile("[5KL9c]\\p{Alnum}{45,55}|\\p{Alpha}(prv|pub)\\p{Alnum}{90,115}");
    private static final Pattern NEARLY_HEX =
            Pattern.compile("(?:0[xX])?\\p{XDigit}*+[^\\p{XDigit}]{1,2}\\p{XDigit}*+");

    private final Passwords passwords;
    private final @Nullable String expected;

    FormDetector(byte @Nullable [] password, @Nullable String expected) {
        passwords = new Passwords(password);
        this.expected = expected;
    }

    ImportedKey read(byte[] content) {
        if (content.length > KeyFiles.MAX_BYTES) {
            throw KeyFormatException.unsupported("it is over 1 MiB, which no key file is");
        }
        // 32 random bytes are text once in 10^12 times, and then only an expected address can tell.
        Optional<String> text = asText(content);
        ImportedKey key = content.length == 32 && (text.isEmpty() || isExpectedAsRaw(content))
                ? Single.of(content.clone(), false)
                : text.isPresent() ? fromText(text.get()) : fromBinary(content);
        return key instanceof Single single && expected != null ? confirmed(single, expected) : key;
    }

    /** A key that is known by its uncompressed legacy address keeps that address. */
    private static Single confirmed(Single key, String expected) {
        NonZeroPoint publicKey = key.key().publicKey();
        if (!Addresses.matches(publicKey, expected)) {
            key.wipe();
            throw new KeyFormatException(
                    Reason.NOT_EXPECTED, "the key does not have the expected address or public key");
        }
        boolean uncompressed = Stream.of(Network.values())
                .anyMatch(network -> Addresses.p2pkh(publicKey, network, true).equals(expected.strip()));
        return uncompressed ? new Single(key.key(), true) : key;
    }

    private boolean isExpectedAsRaw(byte[] content) {
        if (expected == null || content[0] == (byte) 0xFF) {
            return false;
        }
        Single raw = Single.of(content.clone(), false);
        boolean matches = Addresses.matches(raw.key().publicKey(), expected);
        raw.wipe();
        return matches;
    }

    private ImportedKey fromBinary(byte[] content) {
        if (content[0] == 0x30 && content.length > 34) {
            return new PemReading(passwords).fromDer(content);
        }
        throw unknown();
    }

    private ImportedKey fromText(String text) {
        Matcher hex = HEX.matcher(text);
        if (text.isEmpty()) {
            throw new KeyFormatException(Reason.UNKNOWN_FORM, "it is empty");
        } else if (hex.matches()) {
            return fromHex(hex.group(1));
        } else if (text.contains("-----BEGIN")) {
            return new PemReading(passwords).fromPem(text);
        } else if (text.startsWith("{")) {
            return V3Json.read(text, passwords);
        } else if (BASE58.matcher(text).matches()) {
            return Base58Keys.read(text);
        } else if (text.length() >= 64
                && text.length() <= 68
                && NEARLY_HEX.matcher(text).matches()) {
            throw KeyFormatException.damaged("it looks like a key in hex, but holds something that is not a hex digit");
        }
        return Mnemonic.read(text, passwords.forMnemonic()).orElseThrow(FormDetector::unknown);
    }

    private Single fromHex(String digits) {
        int length = digits.length();
        if (length == 128
                || (length == 130 && digits.startsWith("04"))
                || (length == 66 && digits.matches("0[23].*"))) {
            throw length == 128
                    ? KeyFormatException.unsupported(
                            "128 hex digits are a public key or a seed, not a private key, which has 64")
                    : KeyFormatException.publicKey("a public key");
        }
        if (length > 64 && !(length == 66 && digits.startsWith("00"))) {
            throw KeyFormatException.damaged("it has " + length + " hex digits, and a key has 64");
        }
        if (length < 64 && expected == null) {
            throw KeyFormatException.damaged(
                    "it has " + length + " hex digits, and a key has 64. Either a leading zero was"
                            + " dropped or the paste was cut; to pad it with zeros, give the address or public key to expect");
        }
        return Single.of(HexFormat.of().parseHex("0".repeat(length % 2) + digits), false);
    }

    /** Without its byte-order mark and the space around it; empty if the bytes are not text. */
    private static Optional<String> asText(byte[] content) {
        boolean pair = content.length >= 2;
        Charset charset = pair && (content[0] == 0 || (content[0] == (byte) 0xFE && content[1] == (byte) 0xFF))
                ? StandardCharsets.UTF_16BE
                : pair && (content[1] == 0 || (content[0] == (byte) 0xFF && content[1] == (byte) 0xFE))
                        ? StandardCharsets.UTF_16LE
                        : StandardCharsets.UTF_8;
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(content)).toString();
            text = text.replace("\uFEFF", "").replace('\u00A0', ' ');
            // Nearly any bytes are valid UTF-16, so at the length of a raw key only ASCII counts.
            int highest = charset.equals(StandardCharsets.UTF_8) || content.length > 34 ? Character.MAX_VALUE : 0x7E;
            boolean printable =
                    text.chars().allMatch(c -> c == '\t' || c == '\n' || c == '\r' || (c >= ' ' && c <= highest));
            return printable ? Optional.of(text.strip()) : Optional.empty();
        } catch (CharacterCodingException binary) {
            return Optional.empty();
        }
    }

    private static KeyFormatException unknown() {
        return new KeyFormatException(
                Reason.UNKNOWN_FORM,
                "not a known form of key; these are read: hex, 32 raw bytes, WIF, PEM, DER, Ethereum V3 JSON, xprv, and an"
                        + " English BIP-39 mnemonic");
    }
}
