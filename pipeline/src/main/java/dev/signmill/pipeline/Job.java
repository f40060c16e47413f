package dev.signmill.pipeline;

import dev.signmill.keystore.KeyLease;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * An admitted request. The first result given to it stands. It keeps its share of the capacity until it has both left the
 * queues and been handed on, so that neither a deadline nor a cancellation lets a queue outgrow the bound.
 */
final class Job {
    /** Whoever waits for the result. Workers call these, so they must not block or run a subscriber's code. */
    interface Owner {
        boolean isCancelled();

        /** The job has its result. Called once. */
        void completed(Job job);

        /** The job is over. Called once. */
        void released(Job job);
    }

    private static final AtomicReferenceFieldUpdater<Job, Result> RESULT =
            AtomicReferenceFieldUpdater.newUpdater(Job.class, Result.class, "result");
    private static final AtomicIntegerFieldUpdater<Job> HOLDS =
            AtomicIntegerFieldUpdater.newUpdater(Job.class, "holds");

    final Request request;
    final Owner owner;
    final int size;
    final boolean onSeat;
    final long admittedAt = System.nanoTime();

    // Passed from thread to thread along with the job.
    Request.@Nullable Plan plan;

    @Nullable
    KeyLease lease;

    /** Set on one job of each batch, for the meters. */
    int batchSize;

    volatile @Nullable Future<?> timer;

    private volatile @Nullable Result result;

    @SuppressWarnings("UnusedVariable") // Through HOLDS.
    private volatile int holds = 2;

    Job(Request request, Owner owner, boolean onSeat) {
        this.request = request;
        this.owner = owner;
        this.onSeat = onSeat;
        size = request.size()
                + (request.id() instanceof WireId id ? 2 * id.json().length() : 0);
    }

    @Nullable
    Result result() {
        return result;
    }

    /** True if this is the result that stands; the caller then tells the owner. */
    boolean offer(Result candidate) {
        return RESULT.compareAndSet(this, null, candidate);
    }

    void dropLease() {
        if (lease != null) {
            lease.close();
            lease = null;
        }
    }

    /** Called once on leaving the queues, and once when the result is handed on or thrown away. */
    void dropHold() {
        if (HOLDS.decrementAndGet(this) == 0) {
            owner.released(this);
        }
    }
}
