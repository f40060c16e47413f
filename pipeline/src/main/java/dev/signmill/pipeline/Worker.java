package dev.signmill.pipeline;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.NonBlocking;

/**
 * A thread that only computes: it never reads the disk, waits on a lock, starts a thread or runs a subscriber. Its batch
 * is whatever is waiting, so no timer delays a lone request.
 */
final class Worker extends Thread implements NonBlocking {
    private final int cpu;
    private final Workers workers;
    private final Dispatcher dispatcher;
    private final Function<List<Operation<?>>, List<Object>> engine;
    private final long spinNanos;
    private final CompletableFuture<Optional<String>> pinRefusal = new CompletableFuture<>();
    private final AtomicBoolean parked = new AtomicBoolean();

    private final List<Job> jobs = new ArrayList<>();
    private final List<Step<?>> steps = new ArrayList<>();
    private final List<Operation<?>> operations = new ArrayList<>();
    private final List<Result> results = new ArrayList<>();

    /** A CPU of −1 leaves it unpinned. */
    Worker(int index, int cpu, Workers workers, Dispatcher dispatcher, PipelineBuilder settings) {
        super("signmill-work-" + index);
        setDaemon(true);
        this.cpu = cpu;
        this.workers = workers;
        this.dispatcher = dispatcher;
        engine = settings.runner();
        spinNanos = settings.spinNanos;
    }

    WorkerInfo awaitStart() {
        return new WorkerInfo(getName(), refusal().isPresent() ? -1 : cpu);
    }

    Optional<String> refusal() {
        return pinRefusal.join();
    }

    /** True if it was parked. */
    boolean wake() {
        if (parked.get() && parked.compareAndSet(true, false)) {
            LockSupport.unpark(this);
            return true;
        }
        return false;
    }

    @Override
    public void run() {
        try {
            loadEngine();
            pinRefusal.complete(cpu < 0 ? Optional.empty() : Affinity.pinCurrentThread(cpu));
        } catch (RuntimeException | Error e) {
            pinRefusal.completeExceptionally(e);
            return;
        }
        while (!workers.isStopped()) {
            if (workers.hasWork()) {
                computeBatch();
            } else {
                awaitWork();
            }
        }
    }

    /** Classes, tables and the blinding value come from the disk and the system, which is for before the pinning. */
    private static void loadEngine() {
        SigningKey key = SigningKey.of(Scalar.one());
        Ecdsa.verify(key.publicKey(), new byte[32], Ecdsa.sign(key, new byte[32]));
    }

    private void awaitWork() {
        for (long start = System.nanoTime(); System.nanoTime() - start < spinNanos; Thread.onSpinWait()) {
            if (workers.hasWork() || workers.isStopped()) {
                return;
            }
        }
        parked.set(true);
        if (!workers.hasWork() && !workers.isStopped()) {
            Thread.interrupted();
            LockSupport.park(this);
        }
        parked.set(false);
    }

    private void computeBatch() {
        for (Job job = workers.poll(); job != null; job = jobs.size() < Engine.batchSize() ? workers.poll() : null) {
            prepare(job);
        }
        if (jobs.isEmpty()) {
            return;
        }
        if (workers.hasWork()) {
            workers.wakeOne();
        }
        List<Object> outcomes = together();
        for (int i = 0; i < jobs.size(); i++) {
            try {
                // If the batch failed, each job runs alone, so that only the one at fault fails.
                Object outcome = outcomes == null
                        ? engine.apply(operations.subList(i, i + 1)).get(0)
                        : outcomes.get(i);
                results.add(steps.get(i).finish(outcome));
            } catch (RuntimeException | Error e) {
                results.add(dispatcher.failure(jobs.get(i), e));
            }
        }
        jobs.get(0).batchSize = jobs.size();
        dispatcher.finish(jobs, results);
        jobs.clear();
        steps.clear();
        operations.clear();
        results.clear();
    }

    private @Nullable List<Object> together() {
        try {
            return engine.apply(operations);
        } catch (RuntimeException | Error e) {
            return null;
        }
    }

    private void prepare(Job job) {
        if (dispatcher.skip(job)) {
            return;
        }
        if (job.lease != null && !job.lease.isCurrent()) {
            dispatcher.resolveAgain(job);
            return;
        }
        try {
            Step<?> step = Objects.requireNonNull(job.plan).step(job.lease);
            jobs.add(job);
            steps.add(step);
            operations.add(step.operation());
        } catch (RuntimeException | Error e) {
            dispatcher.finish(job, dispatcher.failure(job, e));
        }
    }
}
