package dev.signmill.formats;

import dev.signmill.formats.ImportedKey.Single;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/** Base64, in either alphabet, of a key's 32 bytes, of its DER, or of its text, as Kubernetes keeps a secret. */
final class Base64Keys {
    private static final Pattern BASE64 = Pattern.compile("(?:[A-Za-z0-9+/]{43,}+|[\\w-]{43,}+)={0,2}");
    private static final Pattern ALSO_BASE58 = Pattern.compile("[1-9A-HJ-NP-Za-km-z]{43,44}");

    private Base64Keys() {}

    static boolean fits(String text) {
        byte[] bytes = decode(text).orElse(new byte[0]);
        boolean fits = isBare(bytes)
                || isPublicKey(bytes)
                || PemReading.isDer(bytes)
                || innerText(bytes).isPresent();
        Arrays.fill(bytes, (byte) 0);
        return fits;
    }

    static ImportedKey read(String text, Hints hints) {
        byte[] bytes = decode(text).orElseThrow();
        try {
            if (isBare(bytes)) {
                requireOneReading(text, bytes, hints);
                return Single.of(bytes, false);
            }
            if (isPublicKey(bytes)) {
                throw KeyFormatException.publicKey("a public key");
            }
            return PemReading.isDer(bytes)
                    ? new PemReading(hints.passwords()).fromDer(bytes)
                    : TextForm.read(innerText(bytes).orElseThrow(), hints);
        } finally {
            Arrays.fill(bytes, (byte) 0);
        }
    }

    /** With no checksum, only an expected address can tell a key from its look-alikes. */
    private static void requireOneReading(String text, byte[] bytes, Hints hints) {
        if (hints.expects(bytes)) {
            return;
        }
        if (ALSO_BASE58.matcher(text).matches()) {
            throw KeyFormatException.ambiguous(
                    "base64 with no padding", "Base58", "if it is base64, give the address or public key to expect");
        }
        if (TextFile.decode(bytes).isPresent()) {
            throw KeyFormatException.ambiguous(
                    "the base64 of a key",
                    "that of 32 letters",
                    "if it is a key, give the address or public key to expect");
        }
    }

    /** Java's {@code BigInteger} puts a zero byte first. */
    private static boolean isBare(byte[] bytes) {
        return bytes.length == 32 || (bytes.length == 33 && bytes[0] == 0 && bytes[1] < 0);
    }

    private static boolean isPublicKey(byte[] bytes) {
        return (bytes.length == 33 && (bytes[0] | 1) == 3) || (bytes.length == 65 && bytes[0] == 4);
    }

    /** Not base64 again, so this does not recurse. */
    private static Optional<String> innerText(byte[] bytes) {
        return TextFile.decode(bytes)
                .filter(text -> HexKeys.fits(text)
                        || Base58Keys.fits(text)
                        || text.startsWith("{")
                        || text.startsWith("-----BEGIN")
                        || Mnemonic.fits(text));
    }

    /** Empty if a bit is set in the padding, which no encoder does. */
    private static Optional<byte[]> decode(String text) {
        if (!BASE64.matcher(text).matches()) {
            return Optional.empty();
        }
        String plain = text.replace('-', '+').replace('_', '/');
        try {
            return Optional.of(Base64.getDecoder().decode(plain))
                    .filter(bytes -> Base64.getEncoder().encodeToString(bytes).startsWith(plain));
        } catch (IllegalArgumentException wrongLength) {
            return Optional.empty();
        }
    }
}
