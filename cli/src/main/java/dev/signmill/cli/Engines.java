package dev.signmill.cli;

import dev.signmill.crypto.Engine;

/** The engine, as commands start and describe it. */
final class Engines {
    /** Below this, the scalar path is done in about the time that the warm-up takes. */
    private static final int WORTH_WARMING_UP = 50_000;

    private Engines() {}

    /** Waits for the lanes before a long job: once that runs, the compiler has to compete with it for the cores. */
    static void warmUpFor(long operations) {
        if (operations >= WORTH_WARMING_UP) {
            Engine.shared().warmUp().join();
        }
    }

    static String describe(Engine engine) {
        return (engine.lanes() > 0 ? engine.lanes() + " vector lanes" : "scalar path") + ": " + engine.reason();
    }
}
