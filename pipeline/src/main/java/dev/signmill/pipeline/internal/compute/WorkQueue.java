package dev.signmill.pipeline.internal.compute;

import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.BatchQueue;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The one queue that all workers take from, and where they sleep while it is empty. Lock-free. */
public final class WorkQueue {
    private final BatchQueue batches;
    private final long spinNanos;

    /** By the worker's index; null while it is awake. The first are woken first, so that their caches stay warm. */
    private final AtomicReferenceArray<@Nullable Thread> sleepers;

    /** What waits at {@link #stop}, or comes later, goes to {@code abandoned}. */
    public WorkQueue(int workers, long spinNanos, Stage abandoned) {
        batches = new BatchQueue(abandoned);
        sleepers = new AtomicReferenceArray<>(workers);
        this.spinNanos = spinNanos;
    }

    public void add(Batch batch) {
        batches.add(batch);
        wakeOne();
    }

    /** Batches under way finish. */
    public void stop() {
        batches.stop();
        for (int i = 0; i < sleepers.length(); i++) {
            LockSupport.unpark(sleepers.getAndSet(i, null));
        }
    }

    /** Waits for work. Empty once it has stopped. */
    List<Job<?>> take(int worker) {
        while (!batches.isStopped()) {
            List<Job<?>> jobs = batches.take();
            if (!jobs.isEmpty()) {
                // This worker may have used up a wake-up that was meant for a later batch.
                if (!batches.isEmpty()) {
                    wakeOne();
                }
                return jobs;
            }
            await(worker);
        }
        return List.of();
    }

    private void wakeOne() {
        for (int i = 0; i < sleepers.length(); i++) {
            Thread sleeper = sleepers.get(i);
            if (sleeper != null && sleepers.compareAndSet(i, sleeper, null)) {
                LockSupport.unpark(sleeper);
                return;
            }
        }
    }

    private void await(int worker) {
        for (long start = System.nanoTime(); System.nanoTime() - start < spinNanos; Thread.onSpinWait()) {
            if (!isQuiet()) {
                return;
            }
        }
        sleepers.set(worker, Thread.currentThread());
        if (isQuiet()) {
            Thread.interrupted();
            LockSupport.park(this);
        }
        sleepers.set(worker, null);
    }

    private boolean isQuiet() {
        return batches.isEmpty() && !batches.isStopped();
    }
}
