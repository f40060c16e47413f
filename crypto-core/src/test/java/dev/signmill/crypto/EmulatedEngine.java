package dev.signmill.crypto;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.lanes.TestLanes;

/** Stands in for the shared engine at an emulated width, which could never pass the warm-up. */
public final class EmulatedEngine {
    public static final Engine INSTANCE = new Engine(TestLanes.turnOn(Lanes.create()));

    private EmulatedEngine() {}
}
