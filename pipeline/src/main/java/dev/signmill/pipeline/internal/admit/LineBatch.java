package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Batch;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.batch.Owner;
import dev.signmill.pipeline.internal.batch.Parcel;
import dev.signmill.pipeline.internal.batch.Receipt;
import dev.signmill.pipeline.internal.emit.Outlet;
import dev.signmill.pipeline.internal.read.Lines;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A batch of lines. The worker that takes it decodes them, and the one that answers them encodes the answers. Lock-free. */
final class LineBatch<A, T> implements Batch, Owner<A> {
    private final LineCodec<A, T> codec;
    private final Outlet<T> outlet;
    private final Origin origin;
    private final long firstPlace;
    private final long admittedAt;
    private final int size;
    private final Encoded whole;
    private final AtomicReference<@Nullable List<Job<A>>> decoded = new AtomicReference<>();
    private final AtomicInteger unanswered;
    private final AtomicInteger notHandedOn;

    /** Null once they are decoded. */
    private volatile @Nullable Lines lines;

    // Set before it is queued.
    private @Nullable Duration deadline;
    private volatile @Nullable Future<?> timer;

    LineBatch(Lines lines, LineCodec<A, T> codec, Outlet<T> outlet, Origin origin, long admittedAt) {
        this.lines = lines;
        this.codec = codec;
        this.outlet = outlet;
        this.admittedAt = admittedAt;
        size = lines.count();
        this.origin = origin;
        firstPlace = origin.admit(size);
        whole = new Encoded(size);
        unanswered = new AtomicInteger(size);
        notHandedOn = new AtomicInteger(size);
    }

    /** All its answers, in order. If order does not matter, they leave in parts instead. */
    Parcel<T> whole() {
        return whole;
    }

    /** A line has no deadline of its own, so one timer serves them all. */
    void startDeadline(Deadlines deadlines) {
        deadline = deadlines.byDefault();
        if (deadline != null) {
            timer = deadlines.after(deadline, this::expire);
        }
    }

    private void expire() {
        List<Job<A>> late = new ArrayList<>();
        for (Job<A> job : jobs()) {
            if (job.expire(Deadlines.late())) {
                late.add(job);
            }
        }
        if (!late.isEmpty()) {
            answered(late);
        }
    }

    @Override
    public int seal() {
        return size;
    }

    @Override
    public void moveTo(List<Job<?>> jobs) {
        jobs.addAll(jobs());
    }

    /** The timer needs the lines' ids too. Rather than wait for each other, both may decode; the first to finish counts. */
    private List<Job<A>> jobs() {
        Lines text = lines;
        if (text != null) {
            List<Job<A>> jobs = new ArrayList<>(size);
            for (int i = 0; i < size; i++) {
                jobs.add(decode(text, i));
            }
            decoded.compareAndSet(null, jobs);
            lines = null;
        }
        return Objects.requireNonNull(decoded.get());
    }

    private Job<A> decode(Lines text, int index) {
        Job<A> job = codec.decode(text, index, this);
        job.comeFrom(origin, firstPlace + index);
        job.admittedAt = admittedAt;
        job.check();
        if (deadline != null) {
            job.markDeadline();
            if (Deadlines.hasPassed(deadline) && job.isOpen()) {
                job.fail(Deadlines.late());
            }
        }
        return job;
    }

    @Override
    public boolean isCancelled() {
        return outlet.isCancelled();
    }

    @Override
    public void answered(List<Job<A>> jobs) {
        if (!outlet.isOrdered()) {
            new Encoded(jobs.size()).fill(List.copyOf(jobs));
        } else if (unanswered.addAndGet(-jobs.size()) == 0) {
            whole.fill(jobs());
        }
    }

    @Override
    public void release(int permits, long bytes) {
        outlet.release(permits, bytes);
    }

    private final class Encoded implements Parcel<T> {
        private final int requests;
        private @Nullable T bytes;
        private volatile @Nullable List<Job<A>> jobs;

        Encoded(int requests) {
            this.requests = requests;
        }

        void fill(List<Job<A>> answered) {
            try {
                bytes = codec.encode(answered);
            } catch (RuntimeException | Error e) {
                // The courier tries again, and can tell the subscriber.
                bytes = null;
            }
            jobs = answered;
            outlet.ready(List.of(this));
        }

        @Override
        public int requests() {
            return requests;
        }

        @Override
        public boolean isReady() {
            return jobs != null;
        }

        @Override
        public T content() {
            return bytes == null ? codec.encode(Objects.requireNonNull(jobs)) : bytes;
        }

        @Override
        public void handOn(Receipt receipt) {
            Objects.requireNonNull(jobs).forEach(receipt::add);
            Future<?> running = timer;
            if (running != null && notHandedOn.addAndGet(-requests) == 0) {
                running.cancel(false);
            }
        }
    }
}
