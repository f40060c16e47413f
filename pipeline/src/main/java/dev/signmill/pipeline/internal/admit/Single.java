package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.Holdings;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Receipt;
import dev.signmill.pipeline.internal.batch.Refusal;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;

/** One request outside any stream. It cannot be slowed down, so it is admitted or refused at once. */
final class Single<A> extends Operators.MonoSubscriber<A, A> implements Owner<A> {
    private final Admission admission;
    private final @Nullable Holdings caller;
    private final Executor deliveries;

    Single(Admission admission, @Nullable Holdings caller, CoreSubscriber<? super A> subscriber, Executor deliveries) {
        super(subscriber);
        this.admission = admission;
        this.caller = caller;
        this.deliveries = deliveries;
    }

    void submit(Job<A> job) {
        actual.onSubscribe(this);
        if (admission.isClosed()) {
            refuse(job, Refusal.closed());
        } else if (!admission.capacity.tryTakeSingle(job.weight(), caller)) {
            refuse(
                    job,
                    new Refusal(
                            Refusal.Reason.FULL,
                            "the pipeline is at its bound of " + admission.capacity.limit()
                                    + " requests or 32 MiB in flight, or this caller has its share of that; try again, or send a stream"));
        } else {
            if (caller != null) {
                caller.add(1, job.weight());
            }
            admission.enter(1);
            if (admission.screen(job)) {
                admission.queue(Batch.of(List.of(job)), caller);
            }
        }
    }

    private void refuse(Job<A> job, Refusal refusal) {
        job.admittedAt = admission.meters.now();
        job.fail(refusal);
        job.publish();
        admission.meters.answered(job);
        complete(job.content());
    }

    @Override
    public void answered(List<Job<A>> jobs) {
        Job<A> job = jobs.get(0);
        deliveries.execute(() -> {
            Receipt receipt = new Receipt(this, admission.meters);
            receipt.add(job);
            receipt.settle();
            complete(job.content());
        });
    }

    @Override
    public void release(int permits, long bytes) {
        if (caller != null) {
            caller.add(-permits, -bytes);
        }
        admission.capacity.addBytes(-bytes);
        admission.capacity.release(permits);
    }
}
