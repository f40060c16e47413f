package dev.signmill.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** The public test vectors, read in place. Without them a test is skipped, or fails where CI is set. */
public final class Vectors {
    private Vectors() {}

    public static JsonNode json(String name) {
        try {
            return new ObjectMapper().readTree(file(name).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<String> lines(String name) {
        try {
            return Files.readAllLines(file(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The items of an array, which must have the size that the vectors' own description gives. */
    public static List<JsonNode> cases(JsonNode array, int size) {
        if (array.size() != size) {
            fail("expected " + size + " cases, found " + array.size());
        }
        return array.valueStream().toList();
    }

    public static byte[] hex(JsonNode node, String field) {
        return hex(node.get(field).asText());
    }

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    private static Path file(String name) {
        Path folder = Path.of(System.getProperty("signmill.vectors", "../../shared/vectors"));
        if (Files.isDirectory(folder)) {
            return folder.resolve(name);
        }
        String message = "no test vectors in " + folder;
        return System.getenv("CI") == null ? abort(message) : fail(message);
    }
}
