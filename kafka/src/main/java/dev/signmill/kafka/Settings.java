package dev.signmill.kafka;

import dev.signmill.pipeline.Pipeline;
import io.micrometer.core.instrument.MeterRegistry;
import org.jspecify.annotations.Nullable;

/** What a {@link KafkaWorkerBuilder} has checked. */
record Settings(
        Pipeline pipeline,
        String requests,
        String results,
        String group,
        ClientProperties clients,
        @Nullable MeterRegistry meters) {}
