package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.threads.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Answers requests that are late, wherever they are. Its thread starts with the first deadline. Never used by a worker. */
final class Deadlines {
    private final @Nullable Duration byDefault;
    private final ScheduledThreadPoolExecutor timers =
            new ScheduledThreadPoolExecutor(1, task -> Threads.daemon("signmill-deadlines", task));

    Deadlines(@Nullable Duration byDefault) {
        this.byDefault = byDefault;
        timers.setRemoveOnCancelPolicy(true);
    }

    static Refusal late() {
        return new Refusal(Refusal.Reason.LATE, "the request was not done within its deadline");
    }

    static boolean hasPassed(Duration deadline) {
        return deadline.isNegative() || deadline.isZero();
    }

    @Nullable
    Duration byDefault() {
        return byDefault;
    }

    <A> void start(Job<A> job) {
        Duration deadline = job.deadline() == null ? byDefault : job.deadline();
        if (deadline == null) {
            return;
        }
        if (hasPassed(deadline)) {
            job.fail(late());
            return;
        }
        job.markDeadline();
        job.setTimer(after(deadline, () -> {
            if (job.expire(late())) {
                job.owner.answered(List.of(job));
            }
        }));
    }

    Future<?> after(Duration time, Runnable action) {
        try {
            return timers.schedule(action, TimeUnit.NANOSECONDS.convert(time), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException stopped) {
            // So have the workers, whose queue now answers at once.
            return CompletableFuture.completedFuture(null);
        }
    }

    void stop() {
        timers.shutdownNow();
    }
}
