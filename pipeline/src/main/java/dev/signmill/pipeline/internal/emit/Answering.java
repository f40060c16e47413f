package dev.signmill.pipeline.internal.emit;

import dev.signmill.keystore.StoreException;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.threads.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The last stage, which every job passes once: its verdict becomes its answer, and its key is let go. Lock-free. */
public final class Answering implements Stage {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final Executor couriers;
    private final IntConsumer onLeaving;
    private final AtomicLong lastReport = new AtomicLong(System.nanoTime() - SECOND);

    /** The callback gets the number of jobs that have left the stages. */
    public Answering(Executor couriers, IntConsumer onLeaving) {
        this.couriers = couriers;
        this.onLeaving = onLeaving;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        // First, as neighbours may share a lease, and an owner that is told may close the store.
        jobs.forEach(Job::dropLease);
        for (int at = 0; at < jobs.size(); ) {
            at = answerRun(jobs.get(at).owner, jobs, at);
        }
        onLeaving.accept(jobs.size());
    }

    /** One wake-up serves all the neighbours with this owner. Returns where they end. */
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // A job has its owner's type.
    private <A> int answerRun(Owner<A> owner, List<Job<?>> jobs, int from) {
        List<Job<A>> standing = new ArrayList<>();
        int at = from;
        for (; at < jobs.size() && jobs.get(at).owner == owner; at++) {
            Job<A> job = (Job<A>) jobs.get(at);
            report(job.cause());
            if (job.hasDeadline() && job.dropHold()) {
                owner.release(1, job.weight());
            }
            if (job.publish()) {
                standing.add(job);
            }
        }
        if (!standing.isEmpty()) {
            owner.answered(standing);
        }
        return at;
    }

    /** At most once a second, as a lasting fault fails every request; and not on the worker's own thread. */
    private void report(@Nullable Throwable cause) {
        if (cause == null || cause instanceof Refusal || cause instanceof StoreException) {
            return;
        }
        long now = System.nanoTime();
        long last = lastReport.get();
        if (now - last >= SECOND && lastReport.compareAndSet(last, now)) {
            couriers.execute(() -> Log.error("a request failed inside the signer", cause));
        }
    }
}
