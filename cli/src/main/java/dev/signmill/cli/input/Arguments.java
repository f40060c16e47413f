package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.policy.internal.reading.Scalars;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Arguments that several commands take: hex, and files to read. */
public final class Arguments {
    private static final Set<String> DEVICES_OF_INPUT = Set.of("/dev/stdin", "/dev/fd/0", "/proc/self/fd/0");
    private static final AtomicReference<@Nullable InputStream> TAKEN_INPUT = new AtomicReference<>();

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

    /** By its device's name, too: that cannot be opened again if it is a socket, or another user's pipe. */
    public static boolean isStandardInput(Path source) {
        return source.toString().equals("-")
                || (DEVICES_OF_INPUT.contains(source.toString()) && !Files.isRegularFile(source));
    }

    static boolean isTerminal(Path source) {
        return source.toString().equals("/dev/tty") || (isStandardInput(source) && Terminal.isTypedAt());
    }

    /** For a reader that takes only a path. */
    public static Path reserve(Path source) {
        if (!isStandardInput(source)) {
            return source;
        }
        takeInput();
        return Path.of("/dev/stdin");
    }

    /** A second reader would find nothing, or a part of what was meant for the first. */
    @SuppressWarnings("ReferenceEquality")
    private static InputStream takeInput() {
        if (TAKEN_INPUT.getAndSet(System.in) == System.in) {
            throw Failure.usage(
                    "standard input is wanted for two things; give one of them as a file, or as <(COMMAND)");
        }
        return System.in;
    }

    /** Not a channel's stream, which asks a pipe for its position. */
    public static InputStream open(Path source) throws IOException {
        if (isStandardInput(source)) {
            return takeInput();
        }
        if (Files.isDirectory(source)) {
            throw new IOException("it is a folder");
        }
        source.getFileSystem().provider().checkAccess(source, AccessMode.READ);
        return new FileInputStream(source.toFile());
    }
}
