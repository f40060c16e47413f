package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.batch.Owner;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Takes requests of type {@code Q} from a publisher, into an {@link OpenBatch}. It asks for one at a time, and only with a
 * permit in hand: demand cannot be taken back, and a request's size shows only when it comes, so any more would let an
 * idle source hold capacity and a run of huge requests break the bound. Asking again from {@code onNext} wakes nobody.
 */
final class RequestInlet<Q, A> extends Inlet<A> implements CoreSubscriber<Q> {
    private enum Ask {
        NOT_NOW,
        FIRST,
        NESTED
    }

    private final BiFunction<Q, Owner<A>, Job<A>> jobs;
    private final Context context;

    // Under the monitor.
    private @Nullable Subscription source;
    private boolean awaited;

    /** The thread that is inside the source's {@code request}. Another leaves its call to this one (rule 2.7). */
    private @Nullable Thread asker;

    private boolean askAgain;

    /** For {@link #onNext}, whose calls do not overlap. */
    private @Nullable OpenBatch batch;

    RequestInlet(
            Admission admission,
            Origin sender,
            BiFunction<Q, Owner<A>, Job<A>> jobs,
            CoreSubscriber<? super A> subscriber,
            boolean ordered,
            Executor couriers,
            Executor deliveries) {
        super(admission, sender, subscriber, ordered, couriers, deliveries);
        this.jobs = jobs;
        context = subscriber.currentContext();
    }

    @Override
    public Context currentContext() {
        return context;
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        synchronized (this) {
            if (!ended && source == null) {
                source = subscription;
                share.open();
                return;
            }
        }
        subscription.cancel();
    }

    @Override
    public void onNext(Q request) {
        Job<A> job = jobs.apply(request, outlet);
        boolean taken;
        synchronized (this) {
            taken = awaited;
            if (taken) {
                awaited = false;
                job.comeFrom(origin, origin.admit(1));
                expect(job, job.weight());
            }
        }
        if (taken) {
            if (admission.screen(job)) {
                add(job);
            }
            pull();
        } else {
            Operators.onDiscard(request, context);
            stop(Exceptions.failWithOverflow("the source sent a request that was not asked for"));
        }
    }

    private void add(Job<A> job) {
        if (batch == null || !batch.tryAdd(job)) {
            batch = new OpenBatch(job);
            admission.queue(batch, origin.holdings);
        }
    }

    @Override
    void pull() {
        Subscription subscription;
        Ask ask;
        synchronized (this) {
            subscription = source;
            ask = claim();
        }
        if (subscription == null || ask == Ask.NOT_NOW) {
            return;
        }
        try {
            do {
                subscription.request(1);
            } while (ask == Ask.FIRST && isAskedAgain());
        } catch (RuntimeException | Error e) {
            stop(e);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private Ask claim() {
        if (source == null || awaited || share.take(1) == 0) {
            return Ask.NOT_NOW;
        }
        awaited = true;
        if (asker == null) {
            asker = Thread.currentThread();
            return Ask.FIRST;
        }
        askAgain = asker != Thread.currentThread();
        return askAgain ? Ask.NOT_NOW : Ask.NESTED;
    }

    private synchronized boolean isAskedAgain() {
        boolean again = askAgain && !ended;
        askAgain = false;
        asker = again ? asker : null;
        return again;
    }

    @Override
    public void onComplete() {
        end(null);
    }

    @Override
    public void onError(Throwable error) {
        end(error);
    }

    @Override
    Runnable detach() {
        Subscription subscription = source;
        source = null;
        if (awaited) {
            awaited = false;
            share.release(1, 0);
        }
        return subscription == null ? () -> {} : subscription::cancel;
    }
}
