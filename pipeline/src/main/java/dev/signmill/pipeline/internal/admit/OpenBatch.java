package dev.signmill.pipeline.internal.admit;

import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.Job;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A batch that is queued with its first job, and grows there until it is full or a worker comes for it. So a lone request
 * waits for nothing, and under load every batch is full, with no timer. One thread at a time adds.
 */
final class OpenBatch implements Batch {
    private static final int SEALED = Integer.MIN_VALUE;

    private final @Nullable Job<?>[] members = new Job<?>[Engine.batchSize()];
    private final AtomicInteger size = new AtomicInteger(1);

    OpenBatch(Job<?> first) {
        members[0] = first;
    }

    boolean tryAdd(Job<?> job) {
        int place = size.get();
        if (place < 0 || place == members.length) {
            return false;
        }
        members[place] = job;
        return size.compareAndSet(place, place + 1);
    }

    @Override
    public int seal() {
        return size.getAndUpdate(now -> now | SEALED) & ~SEALED;
    }

    @Override
    public void moveTo(List<Job<?>> jobs) {
        for (int i = 0, count = seal(); i < count; i++) {
            jobs.add(Objects.requireNonNull(members[i]));
            // An idle stream still refers to its last batch.
            members[i] = null;
        }
    }
}
