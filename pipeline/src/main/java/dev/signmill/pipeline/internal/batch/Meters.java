package dev.signmill.pipeline.internal.batch;

import java.util.function.IntSupplier;

/** What the pipeline reports. Never called on a worker. The default reports nothing, and loads no Micrometer class. */
public interface Meters {
    Meters NONE = new Meters() {};

    /** The time from which a request's latency counts. Without meters, nobody reads the clock. */
    default long now() {
        return 0;
    }

    default void gauge(String name, IntSupplier value) {}

    default void answered(Job<?> job) {}

    default void close() {}
}
