package dev.signmill.benchmarks.engine;

import static dev.signmill.benchmarks.measuring.Workload.BATCH;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.lanes.Lanes;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The curve work alone, without the API's result objects. Run it with {@code -prof gc}: it should allocate nothing. */
public class Arithmetic extends Settings {
    @Param({"lanes", "scalar"})
    public String path = "";

    private final List<CurveTask> tasks =
            Stream.generate(CurveTask::new).limit(BATCH).toList();
    private CurvePath curve = new ScalarPath();

    @Setup
    public void choosePath(Workload work) {
        if (path.equals("lanes")) {
            Lanes lanes = Lanes.create();
            lanes.warmUp().join();
            curve = Objects.requireNonNull(lanes.newPath(), lanes.reason());
        }
        multiplyGenerator(work);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void multiplyGenerator(Workload work) {
        curve.multiplyGenerator(withScalars(work));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void combine(Workload work) {
        curve.combineVar(withScalars(work));
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void lift() {
        curve.liftVar(tasks);
    }

    private List<CurveTask> withScalars(Workload work) {
        for (int i = 0; i < BATCH; i++) {
            Workload.Item item = work.next();
            tasks.get(i).g().setBytes(item.secret(), 0);
            tasks.get(i).k().setBytes(item.digest(), 0);
        }
        return tasks;
    }
}
