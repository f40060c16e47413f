package dev.signmill.pipeline.internal.keys;

import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.BatchQueue;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.threads.Actor;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads from the disk the keys that the cache lacks, a batch at a time on couriers, and sends the jobs back to the workers. */
public final class KeyLoader implements Stage {
    private final StoreSource source;
    private final Consumer<Batch> workers;
    private final BatchQueue waiting;
    private final List<Actor> loaders;
    private final AtomicInteger turn = new AtomicInteger();

    /** Jobs that are still waiting at {@link #stop} go to {@code abandoned}. */
    public KeyLoader(StoreSource source, int threads, Executor couriers, Consumer<Batch> workers, Stage abandoned) {
        this.source = source;
        this.workers = workers;
        waiting = new BatchQueue(abandoned);
        loaders = Stream.generate(() -> new Actor(couriers, this::loadAll))
                .limit(threads)
                .toList();
    }

    /** Lock-free. */
    @Override
    public void accept(List<Job<?>> jobs) {
        if (waiting.add(Batch.of(jobs))) {
            loaders.get(Math.floorMod(turn.getAndIncrement(), loaders.size())).signal();
        }
    }

    public void stop() {
        waiting.stop();
    }

    private void loadAll() {
        while (!waiting.isEmpty()) {
            List<Job<?>> jobs = List.of();
            try {
                // Before jobs are taken, so that closing can still answer them while a prompt waits.
                KeyStore store = source.open();
                jobs = waiting.take();
                load(store, jobs.stream().filter(Job::isOpen).toList());
            } catch (RuntimeException | Error e) {
                jobs = jobs.isEmpty() ? waiting.take() : jobs;
                jobs.forEach(job -> job.fail(e));
            }
            if (!jobs.isEmpty()) {
                workers.accept(Batch.of(jobs));
            }
        }
    }

    private static void load(KeyStore store, List<Job<?>> jobs) {
        List<KeyLease> leases = store.leaseAll(
                jobs.stream().map(job -> Objects.requireNonNull(job.key())).toList());
        for (int i = 0; i < jobs.size(); i++) {
            jobs.get(i).lease = leases.get(i);
        }
        for (Job<?> job : jobs) {
            if (job.intent != null && !job.intent.children.isEmpty()) {
                job.intent.childLeases = store.leaseAll(job.intent.children);
            }
        }
    }
}
