package dev.signmill.cli.stream;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.pipeline.SignRequest;
import dev.signmill.pipeline.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.OptionalLong;

/** What can be told of a stream's requests before they are read. Of a pipe or a terminal, nothing. */
final class RequestFile {
    /** About 50,000 lines, which the scalar path answers before the lanes have repaid their warm-up. */
    private static final long SHORT_BYTES = 6_400_000;

    private static final int FIRST_LINE_BYTES = 4096;

    private RequestFile() {}

    static boolean isShort(Path file) {
        return size(file).orElse(Long.MAX_VALUE) < SHORT_BYTES;
    }

    static boolean isLong(Path file) {
        return size(file).orElse(0) >= SHORT_BYTES;
    }

    /** For a regular file. Standard input has a position of its own, so it is not looked into. */
    static boolean startsBySigning(Path file) {
        if (Arguments.isStandardInput(file)) {
            return false;
        }
        byte[] head = SmallFile.head(file, FIRST_LINE_BYTES);
        for (int end = 0; end < head.length; end++) {
            if (head[end] == '\n') {
                return Wire.decode(Arrays.copyOf(head, end)) instanceof SignRequest;
            }
        }
        return false;
    }

    private static OptionalLong size(Path file) {
        try {
            BasicFileAttributes found = Files.readAttributes(
                    Arguments.isStandardInput(file) ? Path.of("/dev/stdin") : file, BasicFileAttributes.class);
            return found.isRegularFile() ? OptionalLong.of(found.size()) : OptionalLong.empty();
        } catch (IOException reportedWhenOpened) {
            return OptionalLong.empty();
        }
    }
}
