package dev.signmill.cli;

import dev.signmill.pipeline.PipelineClosedException;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.Wire;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;

/** Writes a stream's results to standard output: in large writes under load, and at once for a caller that waits. */
final class AnswerWriter {
    private static final long MAX_DELAY_NANOS = 2_000_000;

    private final Progress progress;
    private final AtomicLong expected = new AtomicLong();
    private long written;
    private long failed;
    private long lastFlush;

    AnswerWriter(Progress progress) {
        this.progress = progress;
    }

    /** On the reading thread. */
    void expect(Request request) {
        expected.incrementAndGet();
    }

    void writeAll(Flux<Result> results, Path source) {
        try {
            results.doOnNext(this::write)
                    .onErrorComplete(PipelineClosedException.class)
                    .blockLast();
        } catch (UncheckedIOException e) {
            throw Failure.io("read", source, Objects.requireNonNull(e.getCause()));
        } finally {
            Output.flush();
        }
    }

    private void write(Result result) {
        Output.line(Wire.encode(result));
        written++;
        failed += result instanceof Result.Failed ? 1 : 0;
        long now = System.nanoTime();
        if (written == expected.get() || now - lastFlush > MAX_DELAY_NANOS) {
            Output.flush();
            progress.accept(written);
            lastFlush = now;
        }
    }

    long written() {
        return written;
    }

    long failed() {
        return failed;
    }
}
