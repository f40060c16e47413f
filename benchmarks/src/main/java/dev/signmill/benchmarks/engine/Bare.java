package dev.signmill.benchmarks.engine;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.measuring.Workload.Item;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Schnorr;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** What a pipeline is measured against: the bare engine, or libsecp256k1, on as many threads as it has workers. */
public final class Bare {
    private final List<Workload> workloads =
            Stream.generate(Workload::new).limit(Turns.THREADS).toList();

    public Bare() {
        if (!Engine.shared().warmUp().join()) {
            throw new IllegalStateException(Engine.shared().reason());
        }
    }

    /** Keys are ready in memory, as in the pipeline's cache. */
    public Turns.Side signing() {
        return engine(item -> Ecdsa.signing(item.prepared(), item.digest()));
    }

    public Turns.Side schnorrSigning() {
        return engine(item -> Schnorr.signing(item.prepared(), item.digest(), item.aux()));
    }

    public Turns.Side engine(Function<Item, Operation<?>> operation) {
        return onThreads(work -> () -> {
            List<Operation<?>> batch = new ArrayList<>(Workload.BATCH);
            for (int i = 0; i < Workload.BATCH; i++) {
                batch.add(operation.apply(work.next()));
            }
            return Engine.shared().run(batch).size();
        });
    }

    public Turns.Side peer(Consumer<Workload> call) {
        return onThreads(work -> () -> {
            for (int i = 0; i < Workload.BATCH; i++) {
                call.accept(work);
            }
            return Workload.BATCH;
        });
    }

    private Turns.Side onThreads(Function<Workload, IntSupplier> step) {
        return Turns.onThreads(workloads.stream().map(step).toList());
    }
}
