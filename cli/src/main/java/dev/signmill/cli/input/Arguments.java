package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.policy.internal.reading.Scalars;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;

/** Arguments that several commands take: hex, and files to read. */
public final class Arguments {
    private Arguments() {}

    public static byte[] bytes(String hex, String option) {
        try {
            return HexFormat.of().parseHex(hex.strip().replaceFirst("^0[xX]", ""));
        } catch (IllegalArgumentException e) {
            throw Failure.refused(option + " must be an even number of hex digits, with or without 0x");
        }
    }

    /** Such as {@code 90s} or {@code 24h}, as in a policy. */
    public static Duration span(String text, String option) {
        try {
            return Scalars.span(text);
        } catch (IllegalArgumentException e) {
            throw Failure.usage(option + ": " + e.getMessage());
        }
    }

    public static boolean isStandardInput(Path source) {
        return source.toString().equals("-");
    }

    /** Not a channel's stream, which asks a pipe for its position. */
    public static InputStream open(Path source) throws IOException {
        if (isStandardInput(source)) {
            return System.in;
        }
        if (Files.isDirectory(source)) {
            throw new IOException("it is a folder");
        }
        source.getFileSystem().provider().checkAccess(source, AccessMode.READ);
        return new FileInputStream(source.toFile());
    }
}
