package dev.signmill.benchmarks.pipeline;

import dev.signmill.benchmarks.engine.Bare;
import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import reactor.core.publisher.Flux;

/** How long an ECDSA signature takes through the typed pipeline: alone, and under a steady load. */
public final class Latency {
    private static final int SECONDS = 5;

    private final Signer signer;
    private final Pipeline pipeline;

    private Latency(Signer signer, Pipeline pipeline) {
        this.signer = signer;
        this.pipeline = pipeline;
    }

    /** The load is in requests a second; 0 for a third of the engine's rate. */
    public static void run(int load) throws Exception {
        try (Signer signer = new Signer();
                Pipeline pipeline = signer.settings().build()) {
            new Latency(signer, pipeline).report(load);
        }
    }

    private void report(int load) throws Exception {
        Turns turns = new Turns(Turns.counted(count -> TypedRate.flux(pipeline, signer, count)), new Bare().signing());
        double rate = load == 0 ? turns.rate(1) / 3 : load;
        System.out.printf("| Load | Median | p99 | Cores busy |%n| --- | --- | --- | --- |%n");
        loneMicros();
        double[] lone = loneMicros();
        System.out.printf(
                "| A lone request | **%.0f µs** | %.0f µs | |%n", Quantiles.of(lone, 0.5), Quantiles.of(lone, 0.99));
        openLoopMicros(rate);
        for (double each : new double[] {rate / 2, rate}) {
            Duration before = cpuTime();
            double[] micros = openLoopMicros(each);
            double cores = cpuTime().minus(before).toMillis() / 1e3 / SECONDS;
            System.out.printf(
                    "| %,.0f a second, of a peak of %,.0f | %.2f ms | **%.2f ms** | %.2f |%n",
                    each, turns.rate(0), Quantiles.of(micros, 0.5) / 1e3, Quantiles.of(micros, 0.99) / 1e3, cores);
        }
    }

    private static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    /** From before the call to the caller's waking, with a pause after each so that every thread has gone to sleep. */
    private double[] loneMicros() {
        double[] micros = new double[8_000];
        Arrays.setAll(micros, i -> {
            LockSupport.parkNanos(200_000);
            Request request = signer.next();
            long start = System.nanoTime();
            pipeline.submit(request).doOnNext(Signer::requireSigned).block();
            return (System.nanoTime() - start) / 1e3;
        });
        return micros;
    }

    /** Requests fall due on a fixed schedule, and latency counts from then, however late the sender gets to them. */
    private double[] openLoopMicros(double rate) {
        double[] micros = new double[(int) (rate * SECONDS)];
        // Or each young collection would copy this array.
        System.gc();
        long start = System.nanoTime();
        Flux<Request> paced = Flux.range(0, micros.length).map(i -> {
            for (long due = start + (long) (i * 1e9 / rate); System.nanoTime() < due; ) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            return signer.next();
        });
        int[] index = {0};
        pipeline.process(paced)
                .doOnNext(result -> {
                    Signer.requireSigned(result);
                    micros[index[0]] = (System.nanoTime() - start - index[0] * 1e9 / rate) / 1e3;
                    index[0]++;
                })
                .blockLast();
        return micros;
    }
}
