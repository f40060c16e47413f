package dev.signmill.cli.input;

import dev.signmill.chains.Address;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.KeyFormatException;
import dev.signmill.pipeline.internal.addresses.AnyAddress;
import dev.signmill.pipeline.internal.decode.Base64Text;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The options that take what someone else wrote: a public key, a signature or an address. */
public final class PublicValues {
    private static final int MAX_SIGNATURE_FILE = 4 << 10;

    private PublicValues() {}

    /** From hex, which is passed on as it is; or from a file, or the text of one. */
    public static byte[] publicKey(String value) {
        boolean isFile = namesAFile(value);
        if (!isFile && Base64Text.isMostlyHex(value)) {
            return Arguments.bytes(value, "--public-key");
        }
        try {
            return KeyFiles.readPublic(
                            isFile
                                    ? SmallFile.head(Path.of(value), KeyFiles.MAX_BYTES + 1)
                                    : value.getBytes(StandardCharsets.UTF_8))
                    .toUncompressed();
        } catch (KeyFormatException e) {
            throw Failure.refused(
                    isFile
                            ? value + ": " + e.getMessage()
                            : e.reason() == KeyFormatException.Reason.UNKNOWN_FORM
                                    ? "--public-key must be hex, base64 or the name of a file, and there is no such file"
                                    : "--public-key: " + e.getMessage());
        }
    }

    /** From hex or base64, or from a file of either or of the bytes themselves. */
    public static byte[] signature(String value) {
        if (!namesAFile(value)) {
            return signatureText(value);
        }
        byte[] content = SmallFile.read(Path.of(value), MAX_SIGNATURE_FILE, ", which is no signature");
        String text = new String(content, SmallFile.markedCharset(content).orElse(StandardCharsets.UTF_8))
                .replace("\uFEFF", "");
        return text.matches("[\\s!-~]+") ? signatureText(text) : content;
    }

    private static byte[] signatureText(String text) {
        byte[] bytes = Base64Text.isMostlyHex(text) ? Arguments.bytes(text, "--signature") : Base64Text.decode(text);
        if (bytes == null) {
            throw Failure.refused("--signature must be hex, base64 or the name of a file, and there is no such file");
        }
        return bytes;
    }

    public static Address address(String value) {
        try {
            return AnyAddress.parse(value);
        } catch (IllegalArgumentException e) {
            throw Failure.refused("--address: " + e.getMessage());
        }
    }

    /** Hex is never a file's name, or a file could stand in for the value that was typed. */
    private static boolean namesAFile(String value) {
        return value.equals("-") || (!value.matches("(0[xX])?\\p{XDigit}*") && new File(value).exists());
    }
}
