package dev.signmill.crypto.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.EmulatedEngine;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.internal.lanes.TestLanes;
import java.util.Collections;
import java.util.List;

/** The two paths, for tests that must pass on both. Each run is checked to have taken the path it names. */
public enum EnginePath {
    SCALAR,
    /** Unless emulated, compiled by C2: the warm-up ends only when the kernels no longer allocate. */
    LANES;

    public Engine engine() {
        if (this == SCALAR) {
            return Engine.scalar();
        }
        TestLanes.assumeSupported();
        if (TestLanes.EMULATED) {
            return EmulatedEngine.INSTANCE;
        }
        assertThat(Engine.shared().warmUp().join()).as(Engine.shared().reason()).isTrue();
        return Engine.shared();
    }

    public <R> List<R> run(List<? extends Operation<? extends R>> operations) {
        Engine engine = engine();
        long before = count(engine);
        List<R> results = engine.run(operations);
        assertThat(engine.hasFaulted()).as(engine.reason()).isFalse();
        assertThat(count(engine) - before).as("operations on the path " + this).isEqualTo(operations.size());
        return results;
    }

    public <R> R run(Operation<R> operation) {
        // As the last of a few, so not in the first lane.
        return this.<R>run(Collections.nCopies(4, operation)).get(3);
    }

    private long count(Engine engine) {
        return this == SCALAR ? engine.scalarOperations() : engine.laneOperations();
    }
}
