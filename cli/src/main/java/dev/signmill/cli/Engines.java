package dev.signmill.cli;

import dev.signmill.crypto.Engine;
import java.util.concurrent.CompletableFuture;

/** The engine, as commands start and describe it. */
final class Engines {
    /** Below this, the scalar path is done in about the time that the warm-up takes. */
    private static final int WORTH_WARMING_UP = 50_000;

    private Engines() {}

    /** To wait for before a long job: once that runs, the compiler has to compete with it for the cores. */
    static CompletableFuture<Boolean> warmUpFor(long operations) {
        return operations >= WORTH_WARMING_UP ? Engine.shared().warmUp() : CompletableFuture.completedFuture(false);
    }

    static String describe(Engine engine) {
        return (engine.lanes() > 0 ? engine.lanes() + " vector lanes" : "scalar path") + ": " + engine.reason();
    }
}
