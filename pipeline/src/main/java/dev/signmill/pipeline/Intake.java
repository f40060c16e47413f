package dev.signmill.pipeline;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * The source side of one stream. It asks for one request at a time, and only with a permit in hand, so an idle source holds
 * almost nothing and a run of huge requests cannot overshoot the bound. Workers never take its monitor.
 */
final class Intake implements CoreSubscriber<Request>, Job.Owner {
    private enum Awaited {
        NOTHING,
        ON_SEAT,
        ON_EXTRA_PERMIT
    }

    private final Dispatcher dispatcher;
    private final Capacity capacity;
    private final Outlet outlet;
    private final Context context;
    private final Actor puller;
    private final Runnable onSeated = this::seated;

    /** Of the seat: 0 before it is granted and after it is returned; else this stream, plus the job that is on it. */
    private final AtomicInteger seatUsers = new AtomicInteger();

    private final AtomicInteger held = new AtomicInteger();
    private final AtomicLong heldBytes = new AtomicLong();

    /** While short of permits: pull again when this few are held, which saves waking up for each one. */
    private volatile int resumeAt = -1;

    /** Set by whichever thread frees the permit, and taken up by the next pull. */
    private volatile boolean seatGranted;

    private @Nullable Subscription source;
    private Awaited awaited = Awaited.NOTHING;
    private boolean seated;
    private boolean ended;

    Intake(Dispatcher dispatcher, Outlet outlet, Context context) {
        this.dispatcher = dispatcher;
        this.outlet = outlet;
        this.context = context;
        capacity = dispatcher.capacity;
        puller = new Actor(dispatcher.couriers, this::pull);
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
                capacity.awaitSeat(onSeated);
                return;
            }
        }
        subscription.cancel();
    }

    private void seated() {
        seatGranted = true;
        puller.signal();
    }

    private void pull() {
        Subscription subscription;
        synchronized (this) {
            if (seatGranted && !seated) {
                seated = true;
                seatUsers.set(1);
                if (ended) {
                    leaveSeat();
                }
            }
            subscription = source;
            if (ended || !seated || subscription == null || awaited != Awaited.NOTHING || !takePermit()) {
                return;
            }
        }
        try {
            subscription.request(1);
        } catch (RuntimeException | Error e) {
            stop(e);
        }
    }

    private boolean takePermit() {
        int holding = held.get();
        if (seatUsers.compareAndSet(1, 2)) {
            awaited = Awaited.ON_SEAT;
        } else if (capacity.tryTakeExtra(holding, heldBytes.get())) {
            awaited = Awaited.ON_EXTRA_PERMIT;
        } else {
            // The job on the seat is sure to come back, so this wakes the stream at the latest.
            resumeAt = holding * 3 / 4;
            if (held.get() <= resumeAt) {
                puller.signal();
            }
            return false;
        }
        if (resumeAt >= 0) {
            resumeAt = -1;
        }
        held.incrementAndGet();
        return true;
    }

    @Override
    public void onNext(Request request) {
        Job job = null;
        synchronized (this) {
            if (ended) {
                Operators.onDiscard(request, context);
                return;
            }
            if (awaited != Awaited.NOTHING) {
                job = new Job(request, this, awaited == Awaited.ON_SEAT);
                awaited = Awaited.NOTHING;
                addBytes(Capacity.weight(job));
                outlet.expect(job);
                dispatcher.enter();
            }
        }
        if (job == null) {
            stop(Exceptions.failWithOverflow("the source sent a request that was not asked for"));
        } else {
            dispatcher.admit(job);
            pull();
        }
    }

    @Override
    public void onComplete() {
        end(null);
    }

    @Override
    public void onError(Throwable error) {
        end(error);
    }

    /** Takes no more from the source. The results that are due go out, and then the error if there is one. */
    void stop(@Nullable Throwable error) {
        Subscription subscription = end(error);
        if (subscription != null) {
            subscription.cancel();
        }
    }

    private @Nullable Subscription end(@Nullable Throwable error) {
        Subscription subscription;
        synchronized (this) {
            if (ended) {
                return null;
            }
            ended = true;
            subscription = source;
            source = null;
            capacity.stopWaiting(onSeated);
            if (awaited != Awaited.NOTHING) {
                returnPermit(awaited == Awaited.ON_SEAT);
            }
            if (seated) {
                leaveSeat();
            }
        }
        dispatcher.forget(this);
        outlet.sourceEnded(error);
        return subscription;
    }

    @Override
    public boolean isCancelled() {
        return outlet.isCancelled();
    }

    @Override
    public void completed(Job job) {
        outlet.completed(job);
    }

    @Override
    public void released(Job job) {
        addBytes(-Capacity.weight(job));
        returnPermit(job.onSeat);
    }

    private void addBytes(int weight) {
        if (weight != 0) {
            heldBytes.addAndGet(weight);
            capacity.addBytes(weight);
        }
    }

    private void returnPermit(boolean onSeat) {
        if (onSeat) {
            leaveSeat();
        } else {
            capacity.release();
        }
        if (held.decrementAndGet() <= resumeAt) {
            puller.signal();
        }
    }

    private void leaveSeat() {
        if (seatUsers.decrementAndGet() == 0) {
            capacity.release();
        }
    }
}
