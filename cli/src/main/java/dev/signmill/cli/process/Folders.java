package dev.signmill.cli.process;

import dev.signmill.cli.terminal.Terminal;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The command's own temporary folders. */
public final class Folders {
    private Folders() {}

    /** Follows no link. A failure is only worth a warning. */
    public static void delete(Path folder) {
        try (Stream<Path> paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (NoSuchFileException gone) {
            // Another process was first.
        } catch (IOException | UncheckedIOException e) {
            Terminal.complain("warning: cannot remove " + folder);
        }
    }
}
