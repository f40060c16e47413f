package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.batch.Parcel;
import dev.signmill.pipeline.internal.emit.Outlet;
import dev.signmill.pipeline.internal.emit.Upstream;
import dev.signmill.pipeline.internal.threads.Actor;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/**
 * The source side of one stream whose subscriber gets {@code T}s. It pulls on a courier, where the source may block, and
 * only as far as its share allows. Workers never take its monitor.
 */
abstract class Inlet<T> implements Upstream {
    final Admission admission;
    final Origin origin;
    final Share share;
    final Outlet<T> outlet;
    final Actor puller;

    /** Under the monitor. */
    boolean ended;

    Inlet(
            Admission admission,
            Origin sender,
            CoreSubscriber<? super T> subscriber,
            boolean ordered,
            Executor couriers,
            Executor deliveries) {
        this.admission = admission;
        origin = sender.forStream(ordered);
        puller = new Actor(couriers, this::pull);
        share = new Share(admission.capacity, origin.holdings, puller::signal);
        outlet = new Outlet<>(subscriber, ordered, this, deliveries, admission.meters);
    }

    /** Takes from the source until it has nothing more for now, or the share is used up. It must not throw. */
    abstract void pull();

    /** Under the monitor, once. Returns what stops the source, to be run outside it. */
    abstract Runnable detach();

    final void open() {
        admission.remember(this);
        outlet.open();
    }

    /** Under the monitor, with the permits in hand. */
    final void expect(Parcel<T> parcel, long weight) {
        share.addBytes(weight);
        outlet.expect(parcel);
        admission.enter(parcel.requests());
    }

    /** Takes no more from the source. The answers that are due go out, and then the error if there is one. */
    final void stop(@Nullable Throwable error) {
        end(error).run();
    }

    /** As {@link #stop}, but leaves stopping the source to the caller. */
    final Runnable end(@Nullable Throwable error) {
        Runnable stopSource;
        synchronized (this) {
            if (ended) {
                return () -> {};
            }
            ended = true;
            stopSource = detach();
            share.close();
        }
        admission.forget(this);
        outlet.sourceEnded(error);
        return stopSource;
    }

    @Override
    public final void cancel() {
        stop(null);
    }

    @Override
    public final void release(int permits, long bytes) {
        share.release(permits, bytes);
    }
}
