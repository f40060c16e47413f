package dev.signmill.cli.stream;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.pipeline.Answers;
import dev.signmill.pipeline.PipelineClosedException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import reactor.core.publisher.Flux;

/** Writes a stream's answers to standard output: each batch at once, in one write. */
final class AnswerWriter {
    private final Progress progress;
    private long written;
    private long failed;

    AnswerWriter(Progress progress) {
        this.progress = progress;
    }

    void writeAll(Flux<Answers> answers, Path source) {
        try {
            answers.doOnNext(this::write)
                    .onErrorComplete(PipelineClosedException.class)
                    .blockLast();
        } catch (UncheckedIOException e) {
            throw Failure.io("read", source, Objects.requireNonNull(e.getCause()));
        }
    }

    private void write(Answers answers) {
        try {
            Output.writeNow(answers::writeTo);
            written += answers.count();
            failed += answers.failures();
            progress.accept(written);
        } catch (VirtualMachineError | LinkageError e) {
            // Reactor passes no such error on as a signal, so the main thread would wait for ever.
            throw Failure.refused("cannot write an answer: " + e);
        }
    }

    long written() {
        return written;
    }

    long failed() {
        return failed;
    }
}
