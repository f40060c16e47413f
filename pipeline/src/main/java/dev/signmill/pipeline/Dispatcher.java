package dev.signmill.pipeline;

import dev.signmill.keystore.StoreException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A job's way through the pipeline: admit, resolve the key, compute, hand on. It also sees that each gets one result. */
final class Dispatcher {
    static final String CLOSED = "the pipeline is closed";

    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    final Capacity capacity;
    final Couriers couriers = new Couriers();
    final Deliveries deliveries = new Deliveries(couriers);
    final Workers workers;
    final Meters meters;

    private final KeyResolver keys;
    private final @Nullable Duration defaultDeadline;
    private final ScheduledThreadPoolExecutor deadlines =
            new ScheduledThreadPoolExecutor(1, task -> Threads.daemon("signmill-deadlines", task));
    private final Set<Intake> streams = ConcurrentHashMap.newKeySet();

    /** Jobs that are waiting for a key or a worker, or being computed. */
    private final AtomicInteger inside = new AtomicInteger();

    private final AtomicLong lastReport = new AtomicLong(System.nanoTime() - SECOND);
    private volatile boolean closed;

    Dispatcher(PipelineBuilder settings) {
        workers = new Workers(settings, this);
        capacity = new Capacity(settings.capacityFor(workers.count()));
        defaultDeadline = settings.deadline;
        meters = settings.meters;
        keys = new KeyResolver(settings.store, this);
        deadlines.setRemoveOnCancelPolicy(true);
    }

    boolean isClosed() {
        return closed;
    }

    int queued() {
        return inside.get();
    }

    void remember(Intake stream) {
        streams.add(stream);
        if (closed) {
            stream.stop(new PipelineClosedException());
        }
    }

    void forget(Intake stream) {
        streams.remove(stream);
    }

    /** Announces a job before {@link #admit}, so that closing waits for it. */
    void enter() {
        inside.incrementAndGet();
    }

    void admit(Job job) {
        try {
            if (closed) {
                throw new Refusal(ErrorCode.CLOSED, CLOSED);
            }
            job.plan = job.request.plan();
            startDeadline(job);
            keys.resolve(job);
        } catch (RuntimeException | Error e) {
            finish(job, failure(job, e));
        }
    }

    private void startDeadline(Job job) {
        Duration deadline = job.request.deadline() == null ? defaultDeadline : job.request.deadline();
        if (deadline == null) {
            return;
        }
        String message = "the request was not done within its deadline";
        if (deadline.isNegative() || deadline.isZero()) {
            throw new Refusal(ErrorCode.DEADLINE_EXCEEDED, message);
        }
        Runnable expire = () -> {
            if (job.offer(new Result.Failed(job.request, ErrorCode.DEADLINE_EXCEEDED, message))) {
                job.owner.completed(job);
            }
        };
        job.timer = deadlines.schedule(expire, TimeUnit.NANOSECONDS.convert(deadline), TimeUnit.NANOSECONDS);
    }

    /** Ends a job that nobody waits for any more. True if it did. */
    boolean skip(Job job) {
        boolean pointless = job.result() != null || job.owner.isCancelled();
        if (pointless) {
            abandon(job);
        }
        return pointless;
    }

    void abandon(Job job) {
        finish(job, new Result.Failed(job.request, ErrorCode.CLOSED, CLOSED));
    }

    /** The key changed while the job was queued. */
    void resolveAgain(Job job) {
        job.dropLease();
        keys.load(job);
    }

    void finish(Job job, Result result) {
        finish(List.of(job), List.of(result));
    }

    /** Owners are told only when all the results are in place, so that one wake-up serves the batch. */
    void finish(List<Job> jobs, List<Result> results) {
        boolean[] stands = new boolean[jobs.size()];
        for (int i = 0; i < stands.length; i++) {
            jobs.get(i).dropLease();
            jobs.get(i).dropHold();
            stands[i] = jobs.get(i).offer(results.get(i));
        }
        for (int i = 0; i < stands.length; i++) {
            if (stands[i]) {
                jobs.get(i).owner.completed(jobs.get(i));
            }
        }
        inside.addAndGet(-stands.length);
    }

    /** On a courier, as the result goes to its subscriber; null if it is thrown away. */
    void handOn(Job job, @Nullable Result result) {
        Future<?> timer = job.timer;
        if (timer != null) {
            timer.cancel(false);
        }
        if (result != null) {
            meters.answered(job, result);
        }
        job.dropHold();
    }

    Result failure(Job job, Throwable cause) {
        if (cause instanceof Refusal refusal) {
            return new Result.Failed(job.request, refusal.code, refusal.text);
        }
        if (cause instanceof StoreException refused) {
            ErrorCode code = switch (refused.reason()) {
                case UNKNOWN_KEY -> ErrorCode.UNKNOWN_KEY;
                case KEY_DISABLED -> ErrorCode.KEY_DISABLED;
                case NOT_PERMITTED -> ErrorCode.NOT_PERMITTED;
                default -> ErrorCode.INTERNAL;
            };
            return new Result.Failed(job.request, code, String.valueOf(refused.getMessage()));
        }
        report(cause);
        return new Result.Failed(
                job.request,
                ErrorCode.INTERNAL,
                "the signer failed with " + cause.getClass().getSimpleName() + "; its log has the cause");
    }

    /** At most once a second, as a lasting fault fails every request; and not on the worker's own thread. */
    private void report(Throwable cause) {
        long now = System.nanoTime();
        long last = lastReport.get();
        if (now - last >= SECOND && lastReport.compareAndSet(last, now)) {
            couriers.execute(() -> Pipeline.LOG.log(Level.ERROR, "a request failed inside the signer", cause));
        }
    }

    void close(Duration patience) {
        long start = System.nanoTime();
        long allowed = TimeUnit.NANOSECONDS.convert(patience);
        closed = true;
        streams.forEach(stream -> stream.stop(new PipelineClosedException()));
        Threads.pollUntil(() -> inside.get() == 0, allowed);
        workers.stop();
        keys.stop();
        Threads.pollUntil(() -> inside.get() == 0, SECOND);
        Threads.pollUntil(deliveries::areDone, Math.max(SECOND, allowed - (System.nanoTime() - start)));
        deadlines.shutdownNow();
        couriers.stop();
        meters.close();
    }
}
