package dev.signmill.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Outside programs, such as {@code .ci/judges} installs. Without its program a test is skipped, or fails under {@code .ci/run}. */
public final class Judges {
    private Judges() {}

    /** A file in the folder {@code .judges}. */
    public static Path installed(String name) {
        return require(Path.of("..", ".judges", name).toAbsolutePath().normalize());
    }

    /** A program of the system, by its name. */
    public static Path onThePath(String name) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(program -> Files.isRegularFile(program) && Files.isExecutable(program))
                .findFirst()
                .orElseGet(() -> missing("no " + name + " on the PATH"));
    }

    public static Path require(Path program) {
        return Files.exists(program) ? program : missing("no " + program + "; run .ci/judges");
    }

    private static Path missing(String message) {
        return "required".equals(System.getenv("SIGNMILL_JUDGES")) ? fail(message) : abort(message);
    }
}
