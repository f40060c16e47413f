package dev.signmill.benchmarks;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import reactor.core.publisher.Flux;

/** ECDSA signing through the typed pipeline, with two workers and a store opened as a signer opens it. */
final class PipelineLoad {
    private static final int MILLION = 1_000_000;
    /** Each side of a ratio is the best of this many turns, as the machine's speed drifts. */
    private static final int ROUNDS = 3;

    private static final int HOT_KEYS = 2_048;

    private final Pipeline pipeline;
    private final SplittableRandom random = new SplittableRandom(1);
    private final byte[] digest = new byte[32];

    private PipelineLoad(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    static void run() throws Exception {
        Engine.shared().warmUp().join();
        try (Scratch scratch = new Scratch();
                Passphrase passphrase = Passphrase.of(Scratch.PASSPHRASE.toCharArray())) {
            try (KeyStore writer = KeyStore.create(scratch.store(), passphrase)) {
                writer.generateSeries("key", MILLION, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
            }
            try (KeyStore store = KeyStore.openReadOnly(scratch.store(), passphrase);
                    Pipeline pipeline =
                            Pipeline.builder().store(store).workers(2).build()) {
                new PipelineLoad(pipeline).report();
            }
        }
    }

    private void report() throws Exception {
        System.out.printf("| Measure | Result |%n| --- | --- |%n");
        double oneCore = 0;
        double twoThreads = 0;
        double peak = 0;
        for (int round = 0; round < ROUNDS; round++) {
            oneCore = Math.max(oneCore, Comparison.rate("SignmillLanes.ecdsaSign", 1));
            peak = Math.max(peak, bestRate(HOT_KEYS, 100_000));
            twoThreads = Math.max(twoThreads, Comparison.rate("SignmillLanes.ecdsaSign", 2));
        }
        System.out.printf("| Peak rate, keys cached | %,.0f a second |%n", peak);
        System.out.printf("| The same, over twice the one-core batch rate | %.0f%% |%n", 100 * peak / (2 * oneCore));
        System.out.printf("| The same, over the bare engine on two threads | %.0f%% |%n", 100 * peak / twoThreads);

        loneMicros();
        System.out.printf("| A lone request, median | %.0f µs |%n", Comparison.quantile(loneMicros(), 0.5));

        openLoopMicros(peak / 2, 5);
        reportOpenLoop("half", peak / 2);
        reportOpenLoop("a quarter of", peak / 4);

        double scattered = 0;
        double peer = 0;
        for (int round = 0; round < ROUNDS; round++) {
            scattered = Math.max(scattered, bestRate(MILLION, 50_000));
            peer = Math.max(peer, Comparison.rate("Libsecp256k1.ecdsaSign", 2));
        }
        System.out.printf(
                "| Keys at random from a million | %,.0f a second, %.2f× the peer on two threads |%n",
                scattered, scattered / peer);
    }

    private void reportOpenLoop(String share, double rate) {
        int seconds = 10;
        Duration before = cpuTime();
        double[] micros = openLoopMicros(rate, seconds);
        System.out.printf(
                "| Open loop at %s the peak rate | median %.2f ms, p99 %.2f ms; %.2f cores busy |%n",
                share,
                Comparison.quantile(micros, 0.5) / 1e3,
                Comparison.quantile(micros, 0.99) / 1e3,
                cpuTime().minus(before).toMillis() / 1e3 / seconds);
    }

    private static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    private Request next(int keys) {
        random.nextBytes(digest);
        return Request.sign("key-" + (1 + random.nextInt(keys)), Payload.digest(digest));
    }

    /** The best of several runs, as for the peer. */
    private double bestRate(int keys, int count) {
        double best = 0;
        for (int run = 0; run < 5; run++) {
            long start = System.nanoTime();
            pipeline.process(Flux.range(0, count).map(i -> next(keys)))
                    .doOnNext(PipelineLoad::requireSigned)
                    .blockLast();
            best = Math.max(best, count * 1e9 / (System.nanoTime() - start));
        }
        return best;
    }

    /** From before the call to the caller's waking, with a pause after each so that every thread has gone to sleep. */
    private double[] loneMicros() {
        double[] micros = new double[8_000];
        Arrays.setAll(micros, i -> {
            LockSupport.parkNanos(200_000);
            Request request = next(HOT_KEYS);
            long start = System.nanoTime();
            pipeline.submit(request).doOnNext(PipelineLoad::requireSigned).block();
            return (System.nanoTime() - start) / 1e3;
        });
        return micros;
    }

    /** Requests fall due on a fixed schedule, and latency counts from then, however late the sender gets to them. */
    private double[] openLoopMicros(double rate, int seconds) {
        double[] micros = new double[(int) (rate * seconds)];
        long start = System.nanoTime();
        Flux<Request> paced = Flux.range(0, micros.length).map(i -> {
            for (long due = start + (long) (i * 1e9 / rate); System.nanoTime() < due; ) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            return next(HOT_KEYS);
        });
        int[] index = {0};
        pipeline.process(paced)
                .doOnNext(result -> {
                    requireSigned(result);
                    micros[index[0]] = (System.nanoTime() - start - index[0] * 1e9 / rate) / 1e3;
                    index[0]++;
                })
                .blockLast();
        return micros;
    }

    private static void requireSigned(Result result) {
        Workload.require(result instanceof Result.Signed);
    }
}
