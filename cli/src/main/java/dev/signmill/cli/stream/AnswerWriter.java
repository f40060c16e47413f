package dev.signmill.cli.stream;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.pipeline.PipelineClosedException;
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
    private final AtomicLong written = new AtomicLong();
    private long failed;
    private long lastFlush;

    AnswerWriter(Progress progress) {
        this.progress = progress;
    }

    /** On the reading thread, for each request. Returns how many are unanswered. */
    long expect() {
        return expected.incrementAndGet() - written.get();
    }

    void writeAll(Flux<Result> results, Path source) {
        try {
            results.doOnNext(this::writeOrFail)
                    .onErrorComplete(PipelineClosedException.class)
                    .blockLast();
        } catch (UncheckedIOException e) {
            throw Failure.io("read", source, Objects.requireNonNull(e.getCause()));
        } finally {
            Output.flush();
        }
    }

    /** Reactor passes no {@code Error} on as a signal, so the main thread would wait for ever. */
    private void writeOrFail(Result result) {
        try {
            write(result);
        } catch (VirtualMachineError | LinkageError e) {
            throw Failure.refused("cannot write an answer: " + e);
        }
    }

    private void write(Result result) {
        Output.line(Wire.encode(result));
        long count = written.incrementAndGet();
        failed += result instanceof Result.Failed ? 1 : 0;
        long now = System.nanoTime();
        if (count == expected.get() || now - lastFlush > MAX_DELAY_NANOS) {
            Output.flush();
            progress.accept(count);
            lastFlush = now;
        }
    }

    long written() {
        return written.get();
    }

    long failed() {
        return failed;
    }
}
