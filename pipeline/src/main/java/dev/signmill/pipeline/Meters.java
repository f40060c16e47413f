package dev.signmill.pipeline;

import dev.signmill.crypto.Engine;

/** What the pipeline reports. Never called on a worker. The default reports nothing, and loads no Micrometer class. */
interface Meters {
    Meters NONE = new Meters() {};

    default void watch(Dispatcher dispatcher, Engine engine) {}

    default void lookedUp(boolean cached) {}

    default void answered(Job job, Result result) {}

    default void close() {}
}
