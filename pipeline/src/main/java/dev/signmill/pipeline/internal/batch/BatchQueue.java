package dev.signmill.pipeline.internal.batch;

import dev.signmill.crypto.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Batches that wait for a thread, oldest first. The pipeline's capacity bounds it. Lock-free. */
public final class BatchQueue {
    private final Queue<Batch> batches = new ConcurrentLinkedQueue<>();
    private final Stage abandoned;
    private volatile boolean stopped;

    /** What waits at {@link #stop}, or comes later, goes to {@code abandoned}. */
    public BatchQueue(Stage abandoned) {
        this.abandoned = abandoned;
    }

    /** False if it has stopped. */
    public boolean add(Batch batch) {
        batches.add(batch);
        if (stopped) {
            stop();
        }
        return !stopped;
    }

    /** Whatever is waiting, up to the engine's size: small batches are joined, and none is split. It may be nothing. */
    public List<Job<?>> take() {
        List<Job<?>> jobs = new ArrayList<>();
        for (Batch batch = batches.poll(); batch != null; batch = nextThatFits(Engine.batchSize() - jobs.size())) {
            batch.moveTo(jobs);
        }
        return jobs;
    }

    private @Nullable Batch nextThatFits(int room) {
        Batch batch = room == 0 ? null : batches.peek();
        return batch != null && batch.seal() <= room && batches.remove(batch) ? batch : null;
    }

    public boolean isEmpty() {
        return batches.isEmpty();
    }

    public boolean isStopped() {
        return stopped;
    }

    public void stop() {
        stopped = true;
        for (List<Job<?>> jobs = take(); !jobs.isEmpty(); jobs = take()) {
            abandoned.accept(jobs);
        }
    }
}
