package dev.signmill.pipeline.internal.emit;

import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Meters;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Parcel;
import dev.signmill.pipeline.internal.batch.Receipt;
import dev.signmill.pipeline.internal.threads.Actor;
import dev.signmill.pipeline.internal.threads.Log;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;
import reactor.util.concurrent.Queues;
import reactor.util.context.Context;

/** The subscriber side of one stream: parcels wait here for their turn and for demand, and leave on a courier. */
public final class Outlet<T> implements Subscription, Owner<T> {
    private final boolean ordered;
    private final Upstream upstream;
    private final Context context;
    private final Actor emitter;

    /** In order of arrival, ready or not; or, if order does not matter, as they became ready. */
    private final Queue<Parcel<T>> queue;

    private final AtomicLong demand = new AtomicLong();

    /** Null once cancelled or terminated. */
    private volatile @Nullable CoreSubscriber<? super T> subscriber;

    /** Nothing is signalled to the subscriber until its {@code onSubscribe} has returned. */
    private volatile boolean open;

    private volatile boolean sourceEnded;
    private volatile @Nullable Throwable error;

    /** Requests taken. The source side writes it, and the emitter reads it only after {@link #sourceEnded}. */
    private long expected;

    // The emitter's own.
    private final Receipt receipt;
    private long handedOn;
    private long signalled;

    public Outlet(
            CoreSubscriber<? super T> subscriber,
            boolean ordered,
            Upstream upstream,
            Executor couriers,
            Meters meters) {
        this.subscriber = subscriber;
        this.ordered = ordered;
        this.upstream = upstream;
        context = subscriber.currentContext();
        queue = ordered ? Queues.<Parcel<T>>unbounded(Engine.batchSize()).get() : new ConcurrentLinkedQueue<>();
        emitter = new Actor(couriers, this::emit);
        receipt = new Receipt(this, meters);
    }

    public void open() {
        CoreSubscriber<? super T> target = subscriber;
        if (target != null) {
            target.onSubscribe(this);
        }
        open = true;
        emitter.signal();
    }

    public boolean isOrdered() {
        return ordered;
    }

    @Override
    public void request(long count) {
        if (Operators.validate(count)) {
            demand.accumulateAndGet(count, Operators::addCap);
            emitter.signal();
        }
    }

    @Override
    public void cancel() {
        subscriber = null;
        upstream.cancel();
        emitter.signal();
    }

    @Override
    public boolean isCancelled() {
        return subscriber == null;
    }

    /** Keeps its place. Under the source side's lock, and never after {@link #sourceEnded}. */
    public void expect(Parcel<T> parcel) {
        expected += parcel.requests();
        if (ordered) {
            queue.add(parcel);
        }
    }

    public void sourceEnded(@Nullable Throwable cause) {
        error = cause;
        sourceEnded = true;
        emitter.signal();
    }

    /** If order does not matter, these may be parts of what was expected. Lock-free. */
    public void ready(List<? extends Parcel<T>> parcels) {
        if (!ordered) {
            queue.addAll(parcels);
        }
        emitter.signal();
    }

    @Override
    public void answered(List<Job<T>> jobs) {
        ready(jobs);
    }

    @Override
    public void release(int permits, long bytes) {
        upstream.release(permits, bytes);
    }

    private void emit() {
        if (!open) {
            return;
        }
        for (Parcel<T> parcel = next(); parcel != null; parcel = next()) {
            queue.remove();
            handedOn += parcel.requests();
            signalled++;
            parcel.handOn(receipt);
            // Before the subscriber runs, which may wait for the source to be asked again.
            if (receipt.isDue(Engine.batchSize()) || next() == null) {
                receipt.settle();
            }
            deliver(parcel);
        }
        CoreSubscriber<? super T> target = subscriber;
        if (target != null && sourceEnded && handedOn == expected) {
            terminate(target, error);
        } else if (target instanceof RunListener listener) {
            listener.onEndOfRun();
        }
    }

    /** After a cancellation, parcels are thrown away as they come, without demand. */
    private @Nullable Parcel<T> next() {
        Parcel<T> parcel = queue.peek();
        return parcel != null && parcel.isReady() && (signalled < demand.get() || isCancelled()) ? parcel : null;
    }

    private void deliver(Parcel<T> parcel) {
        CoreSubscriber<? super T> target = subscriber;
        T content;
        try {
            content = parcel.content();
        } catch (RuntimeException | Error e) {
            cancel();
            if (target != null) {
                terminate(target, e);
            }
            return;
        }
        try {
            if (target == null) {
                Operators.onDiscard(content, context);
            } else {
                target.onNext(content);
            }
        } catch (RuntimeException | Error e) {
            cancel();
            Log.error("a subscriber threw, and was cancelled", e);
        }
    }

    private void terminate(CoreSubscriber<? super T> target, @Nullable Throwable cause) {
        subscriber = null;
        try {
            if (cause == null) {
                target.onComplete();
            } else {
                target.onError(cause);
            }
        } catch (RuntimeException | Error e) {
            Log.error("a subscriber threw at the end of its stream", e);
        }
    }
}
