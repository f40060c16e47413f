package dev.signmill.pipeline;

import dev.signmill.keystore.KeyStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real store, and a pipeline that the test starts with the settings it needs. */
@Timeout(300)
abstract class PipelineCase {
    @TempDir
    Path folder;

    final MeterRegistry meters = new SimpleMeterRegistry();
    final Fixture.Gate gate = new Fixture.Gate();
    KeyStore store;
    Pipeline pipeline;

    @BeforeEach
    void createStore() {
        store = Fixture.store(folder);
    }

    @AfterEach
    void closeAll() {
        gate.open();
        if (pipeline != null) {
            pipeline.close(Duration.ofSeconds(1));
        }
        store.close();
    }

    PipelineBuilder settings() {
        return Pipeline.builder().store(store).meters(meters).workers(2);
    }

    int inFlight() {
        return (int) meters.get("signmill.in.flight").gauge().value();
    }

    /** The requests that have been admitted, and have not passed the last stage. */
    int inStages() {
        return (int) meters.get("signmill.queue.depth").gauge().value();
    }

    Result answer(Request request) {
        return pipeline.submit(request).block(Fixture.PATIENCE);
    }
}
