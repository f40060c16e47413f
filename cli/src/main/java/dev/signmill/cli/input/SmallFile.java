package dev.signmill.cli.input;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.SecretBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Reads a file, a pipe or standard input whole, up to a limit. The array returned is the only copy left on the heap. */
public final class SmallFile {
    private SmallFile() {}

    /** Refuses one that is over the limit; {@code advice} ends that complaint. */
    public static byte[] read(Path file, int maxBytes, String advice) {
        byte[] bytes = head(file, maxBytes + 1);
        if (bytes.length > maxBytes) {
            SecretBytes.wipe(bytes);
            String limit = maxBytes >= 1 << 20 ? (maxBytes >> 20) + " MiB" : (maxBytes >> 10) + " KiB";
            throw Failure.refused(file + " is over " + limit + advice);
        }
        return bytes;
    }

    /** The first {@code count} bytes, or all if there are fewer: for a reader that has a limit of its own. */
    public static byte[] head(Path file, int count) {
        byte[] buffer = new byte[count];
        // Not readNBytes(count), which leaves copies, and on some JDKs asks a pipe for its position.
        try (InputStream in = Arguments.open(file)) {
            return Arrays.copyOf(buffer, in.readNBytes(buffer, 0, count));
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        } finally {
            SecretBytes.wipe(buffer);
        }
    }

    /** What a byte-order mark says, if there is one. */
    public static Optional<Charset> markedCharset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return Optional.of(StandardCharsets.UTF_16);
        }
        return startsWith(bytes, 0xEF, 0xBB, 0xBF) ? Optional.of(StandardCharsets.UTF_8) : Optional.empty();
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
                return false;
            }
        }
        return true;
    }
}
