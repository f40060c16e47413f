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
    private final BatchQueue ahead;

    /** By the worker's index, and each its own: whether its last batch came from {@link #ahead}. */
    private final boolean[] wentAhead;

    private final long spinNanos;

    /** By the worker's index; null while it is awake. The first are woken first, so that their caches stay warm. */
    private final AtomicReferenceArray<@Nullable Thread> sleepers;

    /** What waits at {@link #stop}, or comes later, goes to {@code abandoned}. */
    public WorkQueue(int workers, long spinNanos, Stage abandoned) {
        batches = new BatchQueue(abandoned);
        ahead = new BatchQueue(abandoned);
        wentAhead = new boolean[workers];
        sleepers = new AtomicReferenceArray<>(workers);
        this.spinNanos = spinNanos;
    }

    public void add(Batch batch) {
        batches.add(batch);
        wakeOne();
    }

    /** These take turns with the others, so neither kind can starve the other. */
    public void addAhead(Batch batch) {
        ahead.add(batch);
        wakeOne();
    }

    /** Batches under way finish. */
    public void stop() {
        batches.stop();
        ahead.stop();
        for (int i = 0; i < sleepers.length(); i++) {
            LockSupport.unpark(sleepers.getAndSet(i, null));
        }
    }

    /** Waits for work. Empty once it has stopped. */
    List<Job<?>> take(int worker) {
        while (!batches.isStopped()) {
            boolean goesAhead = !ahead.isEmpty() && (!wentAhead[worker] || batches.isEmpty());
            wentAhead[worker] = goesAhead;
            List<Job<?>> jobs = (goesAhead ? ahead : batches).take();
            if (!jobs.isEmpty()) {
                // This worker may have used up a wake-up that was meant for a later batch.
                if (!isQuiet()) {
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
        return batches.isEmpty() && ahead.isEmpty() && !batches.isStopped();
    }
}
