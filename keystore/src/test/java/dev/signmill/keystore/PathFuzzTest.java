package dev.signmill.keystore;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.signmill.testing.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

public class PathFuzzTest extends FuzzTarget {
    /** A path is refused with our own message, or prints as something that reads back the same. */
    public static void fuzzerTestOneInput(byte[] input) {
        KeyPath path;
        try {
            path = KeyPath.parse(new String(input, StandardCharsets.UTF_8));
        } catch (IllegalArgumentException refused) {
            assertFalse(refused instanceof NumberFormatException);
            return;
        }
        assertEquals(path, KeyPath.parse(path.toString()));
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of("m", "m/44'/60'/0'/0/7", "84h/0H/2147483647")
                .map(seed -> seed.getBytes(StandardCharsets.UTF_8))
                .toList();
    }
}
