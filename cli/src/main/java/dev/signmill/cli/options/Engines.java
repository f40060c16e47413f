package dev.signmill.cli.options;

import dev.signmill.crypto.Engine;
import java.util.concurrent.CompletableFuture;

/** The engine, as commands start and describe it. */
public final class Engines {
    /** Below this, the scalar path is done in about the time that the warm-up takes. */
    private static final int WORTH_WARMING_UP = 50_000;

    private Engines() {}

    /** To wait for before a long job: once that runs, the compiler has to compete with it for the cores. */
    public static CompletableFuture<Boolean> warmUpFor(long operations) {
        return operations >= WORTH_WARMING_UP ? Engine.shared().warmUp() : CompletableFuture.completedFuture(false);
    }

    public static String describe(Engine engine) {
        return (engine.lanes() > 0 ? engine.lanes() + " vector lanes" : "scalar path") + ": " + engine.reason();
    }
}
