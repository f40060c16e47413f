package dev.signmill.pipeline.internal.admit;

import dev.signmill.crypto.Engine;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.read.ArrivingBytes;
import dev.signmill.pipeline.internal.read.LineReader;
import dev.signmill.pipeline.internal.read.Lines;
import dev.signmill.pipeline.internal.threads.Actor;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Takes lines from a stream of bytes, a batch at a time and undecoded. While it waits for bytes, it holds only its seat; and, unless they are {@link ArrivingBytes}, a courier. */
final class LineInlet<A, T> extends Inlet<T> {
    private final LineReader reader;
    private final @Nullable ArrivingBytes arriving;
    private final LineCodec<A, T> codec;
    private final Executor couriers;

    /** Read, and waiting for permits. The puller's own. */
    private @Nullable Lines waiting;

    LineInlet(
            Admission admission,
            Origin sender,
            InputStream in,
            LineCodec<A, T> codec,
            CoreSubscriber<? super T> subscriber,
            boolean ordered,
            Executor couriers,
            Executor deliveries) {
        super(admission, sender, subscriber, ordered, couriers, deliveries);
        reader = new LineReader(in);
        arriving = in instanceof ArrivingBytes bytes ? bytes : null;
        this.couriers = couriers;
        this.codec = codec;
    }

    void start() {
        synchronized (this) {
            if (!ended) {
                share.open();
            }
        }
        if (arriving != null) {
            arriving.start(puller::signal, new Actor(couriers, arriving::ask)::signal);
        }
    }

    @Override
    void pull() {
        try {
            while (!hasEnded()) {
                Lines lines = waiting == null ? reader.next(Engine.batchSize()) : waiting;
                if (lines == null) {
                    stop(null);
                } else if (!admit(lines)) {
                    return;
                }
            }
        } catch (ArrivingBytes.NotYet e) {
            // The next arrival pulls again.
        } catch (ArrivingBytes.SourceFailed e) {
            stop(e.getCause());
        } catch (IOException e) {
            stop(new UncheckedIOException(e));
        } catch (RuntimeException | Error e) {
            stop(e);
        }
    }

    private synchronized boolean hasEnded() {
        return ended;
    }

    /** As many of the lines as there are permits for. False if that is none. */
    private boolean admit(Lines lines) {
        LineBatch<A, T> batch;
        synchronized (this) {
            int count = share.take(lines.count());
            waiting = count == lines.count() ? null : lines.slice(count, lines.count());
            if (count == 0) {
                return false;
            }
            long weight = 0;
            for (int i = 0; i < count; i++) {
                weight += Job.weightOf(lines.length(i));
            }
            batch = new LineBatch<>(lines.slice(0, count), codec, outlet, origin, admission.meters.now());
            expect(batch.whole(), weight);
        }
        try {
            batch.startDeadline(admission.deadlines);
        } finally {
            admission.queue(batch, origin.holdings);
        }
        return true;
    }

    @Override
    Runnable detach() {
        // A read that is under way cannot be stopped; what it brings is dropped.
        return arriving == null ? () -> {} : arriving::close;
    }
}
