package dev.signmill.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code .ci/judges} installs. Without it a test is skipped, or fails under {@code .ci/run}. */
public final class Judges {
    private Judges() {}

    /** A file in the folder {@code .judges}. */
    public static Path installed(String name) {
        return require(Path.of("..", ".judges", name).toAbsolutePath().normalize());
    }

    public static Path require(Path program) {
        if (Files.exists(program)) {
            return program;
        }
        String message = "no " + program + "; run .ci/judges";
        return "required".equals(System.getenv("SIGNMILL_JUDGES")) ? fail(message) : abort(message);
    }
}
