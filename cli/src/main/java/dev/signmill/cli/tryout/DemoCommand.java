package dev.signmill.cli.tryout;

import dev.signmill.cli.options.Engines;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.process.Folders;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.cli.terminal.Progress;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.publisher.Flux;

@Command(
        name = "demo",
        description = "Signs and verifies with a throwaway store, and then tries two withdrawals under a limit.")
public final class DemoCommand implements Callable<Integer> {
    private static final int KEYS = 1_000;

    /** Signed, and then verified, this many at a time, so that each rate is measured alone and memory stays flat. */
    private static final int ROUND = 50_000;

    @Option(names = "--requests", paramLabel = "N", order = 1, description = "How many signatures. Default: 200,000.")
    private int requests = 200_000;

    @Mixin
    private final WorkerOptions workers = new WorkerOptions();

    private final List<KeyInfo> keys = new ArrayList<>();
    private long signingNanos;
    private long verifyingNanos;
    private long valid;

    @Override
    public Integer call() throws IOException {
        if (requests < 1) {
            throw Failure.usage("--requests must be at least 1");
        }
        CompletableFuture<Boolean> warm = Engine.shared().warmUp();
        Path folder = Files.createTempDirectory("signmill-demo");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Folders.delete(folder)));
        Terminal.say("Making a throwaway store, and warming up the engine...");
        try (Passphrase passphrase = Passphrase.of(UUID.randomUUID().toString().toCharArray());
                KeyStore store = KeyStore.create(folder.resolve("store"), passphrase)) {
            try (Pipeline pipeline = workers.start(Pipeline.builder().store(store))) {
                store.generateSeries("demo", KEYS, KeyKind.SINGLE, KeyPolicy.DEFAULT, keys::addAll);
                warm.join();
                showRates(pipeline);
            }
            Output.line("");
            Output.flush();
            new GuardedWithdrawals(store, keys.get(0).name(), workers).show(folder, passphrase);
        }
        return valid == requests ? 0 : Failure.REFUSED;
    }

    private void showRates(Pipeline pipeline) {
        try (Progress progress = new Progress("Signing and verifying", requests, false)) {
            for (long done = 0; done < requests; done += ROUND) {
                round(pipeline, (int) done, (int) Math.min(ROUND, requests - done));
                progress.accept(Math.min(requests, done + ROUND));
            }
        }
        print("store     %,d keys, encrypted in RocksDB", KEYS);
        print("engine    %s", Engines.describe(Engine.shared()));
        print("cores     %s", WorkerOptions.describe(pipeline));
        print("signed    %,d ECDSA signatures, %,.0f a second", requests, requests * 1e9 / signingNanos);
        print("verified  %,d of %,d valid, %,.0f a second", valid, requests, requests * 1e9 / verifyingNanos);
    }

    private void round(Pipeline pipeline, int first, int count) {
        long start = System.nanoTime();
        List<Result> signed = Objects.requireNonNull(pipeline.process(Flux.range(first, count)
                        .map(i -> Request.sign(keys.get(i % KEYS).name(), withdrawal(i))))
                .collectList()
                .block());
        long middle = System.nanoTime();
        valid += Objects.requireNonNull(pipeline.process(
                        Flux.range(first, count).map(i -> check(i, signed.get(i - first))))
                .filter(result -> result instanceof Result.Verified verified && verified.isValid())
                .count()
                .block());
        signingNanos += middle - start;
        verifyingNanos += System.nanoTime() - middle;
    }

    private Request check(int number, Result result) {
        if (!(result instanceof Result.Signed signed)) {
            throw Failure.refused("a request failed: " + result);
        }
        return Request.verify(keys.get(number % KEYS).publicKeyBytes(), withdrawal(number), signed.signature());
    }

    private static Payload withdrawal(int number) {
        return Payload.text("withdrawal " + number, Hash.SHA256);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        Output.line(String.format(Locale.ROOT, format, values));
    }
}
