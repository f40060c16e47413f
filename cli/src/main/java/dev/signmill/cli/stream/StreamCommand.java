package dev.signmill.cli.stream;

import dev.signmill.cli.input.Arguments;
import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.process.Termination;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "stream",
        description = {
            "Reads requests as JSON Lines, and answers each on one line, in order.",
            "For example: {\"id\":1,\"op\":\"sign\",\"key\":\"hot\",\"text\":\"hi\",\"hash\":\"sha256\"}",
            "The store is opened only when a request names a key."
        })
public final class StreamCommand extends StoreCommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The requests. Default: standard input.")
    private Path file = Path.of("-");

    @Option(names = "--unordered", order = 1, description = "Answer each request as soon as it is done.")
    private boolean unordered;

    @Option(
            names = "--summary",
            order = 2,
            description = "Print the closing summary even if standard error is no terminal.")
    private boolean summary;

    @Mixin
    private final GuardOptions guard = new GuardOptions();

    @Mixin
    private final WorkerOptions workers = new WorkerOptions();

    @Override
    public boolean gainsFromLanes() {
        return !RequestFile.isShort(file);
    }

    @Override
    protected GuardOptions guard() {
        return guard;
    }

    @Override
    protected boolean run() {
        InputStream in;
        try {
            in = Arguments.open(file);
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        }
        PipelineBuilder settings = guard.applyTo(Pipeline.builder());
        // A prompt and the requests cannot share a terminal, so there the store is opened first.
        KeyStore early = Arguments.isStandardInput(file) && Terminal.isTypedAt() && store.isNamed()
                ? store.openReadOnly()
                : prepareForLongFile();
        try (Pipeline pipeline = workers.start(settings.store(() -> early == null ? openStore() : early))) {
            return Termination.guard(
                    () -> pipeline.close(Duration.ofSeconds(25)), () -> answerAll(pipeline, new FloodPause(in)));
        }
    }

    /** Waits for the lanes. Meanwhile it opens the store, and returns it, if the first request is sure to need it. */
    private @Nullable KeyStore prepareForLongFile() {
        if (!RequestFile.isLong(file)) {
            return null;
        }
        CompletableFuture<Boolean> warm = Engine.shared().warmUp();
        try {
            return RequestFile.startsBySigning(file) ? openStore() : null;
        } catch (Failure remembered) {
            return null;
        } finally {
            warm.join();
        }
    }

    private boolean answerAll(Pipeline pipeline, InputStream lines) {
        long start = System.nanoTime();
        AnswerWriter answers;
        try (Progress progress = new Progress("Answering", Progress.UNKNOWN, true)) {
            answers = new AnswerWriter(progress);
            answers.writeAll(unordered ? pipeline.processLinesUnordered(lines) : pipeline.processLines(lines), file);
        }
        if (summary || Terminal.isWatched()) {
            double seconds = (System.nanoTime() - start) / 1e9;
            Terminal.say(String.format(
                    Locale.ROOT,
                    "%,d answered, %,d of them failed, in %.1f s (%,.0f a second); %,d in vector lanes; %s",
                    answers.written(),
                    answers.failed(),
                    seconds,
                    answers.written() / seconds,
                    Engine.shared().laneOperations(),
                    WorkerOptions.describe(pipeline)));
        }
        if (store.failure().isPresent()) {
            throw new Failure(Failure.NO_STORE, "");
        }
        return answers.failed() == 0;
    }

    /** Requests that need no key are still answered, so the cause is said now and the exit status comes at the end. */
    private KeyStore openStore() {
        if (store.failure().isPresent()) {
            throw store.failure().get();
        }
        try {
            return store.openReadOnly();
        } catch (Failure e) {
            Terminal.complain(e.text);
            throw e;
        }
    }
}
