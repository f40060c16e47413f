package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.Holdings;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Meters;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.batch.Stage;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The door through which every request comes in, and which closing shuts. Thread-safe. */
public final class Admission {
    /** A remote caller with no more requests in flight than this goes ahead of those with more. */
    private static final int FEW = 64;

    final Capacity capacity;
    final Deadlines deadlines;
    final Meters meters;

    private final AtomicInteger inside;
    private final Consumer<Batch> workers;
    private final Consumer<Batch> ahead;
    private final Stage refused;
    private final Set<Inlet<?>> streams = ConcurrentHashMap.newKeySet();

    /** Null until it is closed. */
    private volatile @Nullable Supplier<Throwable> closing;

    /**
     * @param inside counts each request in; the last stage counts it out
     * @param workers takes the batches
     * @param ahead takes those that need not wait behind a flood
     * @param refused takes the jobs that need no worker
     */
    public Admission(
            int capacity,
            @Nullable Duration deadline,
            Meters meters,
            AtomicInteger inside,
            Consumer<Batch> workers,
            Consumer<Batch> ahead,
            Stage refused) {
        this.capacity = new Capacity(capacity);
        deadlines = new Deadlines(deadline);
        this.meters = meters;
        this.inside = inside;
        this.workers = workers;
        this.ahead = ahead;
        this.refused = refused;
    }

    public int inFlight() {
        return capacity.used();
    }

    /** Takes no more requests. Each stream gets what is due to it, and then a new one of these errors. */
    public void close(Supplier<Throwable> error) {
        closing = error;
        streams.forEach(stream -> stream.stop(error.get()));
    }

    /** Once nothing is inside any more. */
    public void stopDeadlines() {
        deadlines.stop();
    }

    boolean isClosed() {
        return closing != null;
    }

    void remember(Inlet<?> stream) {
        streams.add(stream);
        Supplier<Throwable> error = closing;
        if (error != null) {
            stream.stop(error.get());
        }
    }

    void forget(Inlet<?> stream) {
        streams.remove(stream);
    }

    /** Announces requests before they are queued, so that closing waits for them. */
    void enter(int requests) {
        inside.addAndGet(requests);
    }

    /** After {@link #enter}. True if the job needs a worker, and is for the caller to queue; else it has been answered. */
    boolean screen(Job<?> job) {
        job.admittedAt = meters.now();
        try {
            if (isClosed()) {
                throw Refusal.closed();
            }
            job.check();
            if (job.isOpen()) {
                deadlines.start(job);
            }
        } catch (RuntimeException | Error e) {
            job.fail(e);
        }
        if (job.isOpen()) {
            return true;
        }
        refused.accept(List.of(job));
        return false;
    }

    void queue(Batch batch, @Nullable Holdings caller) {
        (caller != null && caller.permits() <= FEW ? ahead : workers).accept(batch);
    }
}
