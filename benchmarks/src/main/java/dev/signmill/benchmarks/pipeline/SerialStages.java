package dev.signmill.benchmarks.pipeline;

import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.pipeline.Answers;
import dev.signmill.pipeline.Pipeline;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;

/**
 * The CPU that one stream's two serial stages spend on a request, and so the number of workers that each could serve. They
 * share their threads, so here they run one after the other: the subscriber asks for nothing until all is computed.
 */
public final class SerialStages {
    private static final int REQUESTS = 131_072;
    private static final int WARM_UP = 4;
    private static final int ROUNDS = 7;

    /** Nanoseconds a request. */
    private record Cost(double taking, double workers, double handingOn) {}

    private interface Source<T> {
        Flux<T> start() throws IOException;
    }

    private SerialStages() {}

    public static void run() throws Exception {
        try (Signer signer = new Signer();
                Pipeline pipeline = signer.settings().capacity(4 * REQUESTS).build()) {
            Path requests = signer.scratch.folder.resolve("requests");
            try (OutputStream file = Files.newOutputStream(requests)) {
                for (byte[] chunk : Lines.signs(REQUESTS, Lines::hotKey)) {
                    file.write(chunk);
                }
            }
            System.out.printf("| Stream | Stage | CPU a request, ns | The workers', ns | Saturates at |%n");
            System.out.printf("| --- | --- | --- | --- | --- |%n");
            try (OutputStream out = new FileOutputStream(
                    signer.scratch.folder.resolve("answers").toFile())) {
                report(
                        "Lines, file to file",
                        "Reader",
                        "Writer",
                        () -> lines(pipeline, requests),
                        some -> write(some, out));
            }
            report(
                    "`Flux`",
                    "Source and admission",
                    "Subscriber and emission",
                    () -> pipeline.process(Flux.range(0, REQUESTS).map(i -> signer.next())),
                    Signer::requireSigned);
        }
    }

    private static Flux<Answers> lines(Pipeline pipeline, Path file) {
        return Flux.using(() -> new FileInputStream(file.toFile()), (InputStream in) -> pipeline.processLines(in));
    }

    private static void write(Answers answers, OutputStream out) {
        Workload.require(answers.failures() == 0);
        try {
            answers.writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> void report(String stream, String first, String last, Source<T> source, Consumer<T> sink)
            throws IOException {
        Cost[] costs = new Cost[ROUNDS];
        for (int round = -WARM_UP; round < ROUNDS; round++) {
            costs[Math.max(0, round)] = measure(source.start(), sink);
        }
        double workers = median(costs, Cost::workers);
        row(stream, first, median(costs, Cost::taking), workers);
        row(stream, last, median(costs, Cost::handingOn), workers);
    }

    private static double median(Cost[] costs, ToDoubleFunction<Cost> part) {
        return Quantiles.of(Arrays.stream(costs).mapToDouble(part).toArray(), 0.5);
    }

    private static void row(String stream, String stage, double serial, double workers) {
        System.out.printf(
                "| %s | %s | %.0f | %,.0f | **%.0f cores** |%n", stream, stage, serial, workers, workers / serial);
    }

    private static <T> Cost measure(Flux<T> results, Consumer<T> sink) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        BaseSubscriber<T> subscriber = new BaseSubscriber<>() {
            @Override
            protected void hookOnSubscribe(Subscription subscription) {}

            @Override
            protected void hookOnNext(T value) {
                sink.accept(value);
            }

            @Override
            protected void hookOnComplete() {
                done.complete(null);
            }

            @Override
            protected void hookOnError(Throwable error) {
                done.completeExceptionally(error);
            }
        };
        double couriers = cpuOf("signmill-(courier|supervisor)");
        double workers = cpuOf("signmill-work-.*");
        results.subscribe(subscriber);
        double computed = workers;
        for (double before = -1; computed != before || computed == workers; computed = cpuOf("signmill-work-.*")) {
            before = computed;
            LockSupport.parkNanos(200_000_000);
        }
        double taken = cpuOf("signmill-(courier|supervisor)");
        subscriber.requestUnbounded();
        done.join();
        return new Cost(taken - couriers, computed - workers, cpuOf("signmill-(courier|supervisor)") - taken);
    }

    /** For each request. */
    @SuppressWarnings("deprecation") // threadId() is not in JDK 17.
    private static double cpuOf(String threadNames) {
        return Thread.getAllStackTraces().keySet().stream()
                        .filter(thread -> thread.getName().matches(threadNames))
                        .mapToDouble(
                                thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
                        .sum()
                / REQUESTS;
    }
}
