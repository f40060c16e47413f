package dev.signmill.pipeline;

import dev.signmill.keystore.KeyStore;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One store and one pipeline for all the tests of a class, which are many and short. */
abstract class WireCase {
    static KeyStore store;
    private static Pipeline pipeline;

    @BeforeAll
    static void start(@TempDir Path folder) {
        store = Fixture.store(folder);
        pipeline = Pipeline.builder().store(store).build();
    }

    @AfterAll
    static void stop() {
        pipeline.close();
        store.close();
    }

    static Result answer(Request request) {
        return pipeline.submit(request).block(Fixture.PATIENCE);
    }

    /** From JSON to JSON. */
    static String raw(String json) {
        return answer(Wire.decode(json.getBytes(StandardCharsets.UTF_8))).toString();
    }
}
