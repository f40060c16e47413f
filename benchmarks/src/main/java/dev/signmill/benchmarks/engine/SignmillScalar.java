package dev.signmill.benchmarks.engine;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.crypto.Engine;
import org.openjdk.jmh.annotations.Benchmark;

/** The 10×26 scalar path, one item a call, from bytes to bytes. */
public class SignmillScalar extends Settings {
    private final Engine engine = Engine.scalar();

    @Benchmark
    public byte[] ecdsaSign(Workload work) {
        return engine.run(SignmillLanes.signing(work.next())).toCompact();
    }

    @Benchmark
    public void ecdsaVerify(Workload work) {
        Workload.require(engine.run(SignmillLanes.verifying(work.next())).isValid());
    }
}
