package dev.signmill.pipeline.internal.compute;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.cpus.Affinity;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import reactor.core.scheduler.NonBlocking;

/** A thread that only computes: it never reads the store, waits on a lock, starts a thread or runs a subscriber. */
final class Worker extends Thread implements NonBlocking {
    static final int UNPINNED = -1;

    private final int index;
    private final int cpu;
    private final WorkQueue queue;
    private final Stage stages;
    private final CompletableFuture<Optional<String>> pinRefusal = new CompletableFuture<>();

    Worker(int index, int cpu, WorkQueue queue, Stage stages) {
        super("signmill-work-" + index);
        setDaemon(true);
        this.index = index;
        this.cpu = cpu;
        this.queue = queue;
        this.stages = stages;
    }

    /** Waits until it has started. */
    Optional<String> pinRefusal() {
        return pinRefusal.join();
    }

    /** Waits until it has started. */
    int cpu() {
        return pinRefusal().isPresent() ? UNPINNED : cpu;
    }

    @Override
    public void run() {
        try {
            loadEngine();
            pinRefusal.complete(cpu == UNPINNED ? Optional.empty() : Affinity.pinCurrentThread(cpu));
        } catch (RuntimeException | Error e) {
            pinRefusal.completeExceptionally(e);
            return;
        }
        while (work()) {}
    }

    /** A method of its own, so that a sleeping worker keeps no batch alive. */
    private boolean work() {
        List<Job<?>> jobs = queue.take(index);
        if (jobs.isEmpty()) {
            return false;
        }
        stages.accept(jobs);
        return true;
    }

    /** Classes, tables and the blinding value come from the disk and the system, which is for before the pinning. */
    private static void loadEngine() {
        SigningKey key = SigningKey.of(Scalar.one());
        Ecdsa.verify(key.publicKey(), new byte[32], Ecdsa.sign(key, new byte[32]));
    }
}
