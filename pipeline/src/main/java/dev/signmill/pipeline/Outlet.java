package dev.signmill.pipeline;

import java.lang.System.Logger.Level;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/** The subscriber side of one stream: results wait here for their turn and for demand, and leave on a courier. */
final class Outlet implements Subscription {
    private final Dispatcher dispatcher;
    private final boolean ordered;
    private final Intake intake;
    private final Actor emitter;

    /** In order of arrival, finished or not; or, if order does not matter, of completion. */
    private final Queue<Job> queue = new ConcurrentLinkedQueue<>();

    private final AtomicInteger due = new AtomicInteger();
    private final AtomicLong demand = new AtomicLong();

    /** Null once cancelled or terminated. */
    private volatile @Nullable CoreSubscriber<? super Result> subscriber;

    /** Nothing is signalled to the subscriber until its {@code onSubscribe} has returned. */
    private volatile boolean open;

    private volatile boolean sourceEnded;
    private volatile @Nullable Throwable error;

    private Outlet(Dispatcher dispatcher, boolean ordered, CoreSubscriber<? super Result> subscriber) {
        this.dispatcher = dispatcher;
        this.ordered = ordered;
        this.subscriber = subscriber;
        emitter = new Actor(dispatcher.deliveries, this::emit);
        intake = new Intake(dispatcher, this, subscriber.currentContext());
    }

    static Flux<Result> results(Dispatcher dispatcher, Publisher<? extends Request> source, boolean ordered) {
        return new Flux<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Result> subscriber) {
                Outlet outlet = new Outlet(dispatcher, ordered, subscriber);
                dispatcher.remember(outlet.intake);
                subscriber.onSubscribe(outlet);
                outlet.open = true;
                outlet.emitter.signal();
                Flux.from(source).subscribe(outlet.intake);
            }
        };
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
        intake.stop(null);
        emitter.signal();
    }

    boolean isCancelled() {
        return subscriber == null;
    }

    void expect(Job job) {
        due.incrementAndGet();
        if (ordered) {
            queue.add(job);
        }
    }

    void completed(Job job) {
        if (!ordered) {
            queue.add(job);
        }
        emitter.signal();
    }

    void sourceEnded(@Nullable Throwable cause) {
        error = cause;
        sourceEnded = true;
        emitter.signal();
    }

    private void emit() {
        if (!open) {
            return;
        }
        while (emitNext()) {
            due.decrementAndGet();
        }
        CoreSubscriber<? super Result> target = subscriber;
        if (target != null && sourceEnded && due.get() == 0) {
            subscriber = null;
            terminate(target);
        }
    }

    /** After a cancellation, results are thrown away as they come, without demand. */
    private boolean emitNext() {
        Job job = queue.peek();
        Result result = job == null ? null : job.result();
        CoreSubscriber<? super Result> target = subscriber;
        if (job == null || result == null || (target != null && demand.get() == 0)) {
            return false;
        }
        queue.remove();
        dispatcher.handOn(job, target == null ? null : result);
        if (target != null) {
            if (demand.get() != Long.MAX_VALUE) {
                demand.decrementAndGet();
            }
            try {
                target.onNext(result);
            } catch (RuntimeException | Error e) {
                cancel();
                Pipeline.LOG.log(Level.ERROR, "a subscriber threw, and was cancelled", e);
            }
        }
        return true;
    }

    private void terminate(CoreSubscriber<? super Result> target) {
        Throwable cause = error;
        if (cause == null) {
            target.onComplete();
        } else {
            target.onError(cause);
        }
    }
}
