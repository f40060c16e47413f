package dev.signmill.benchmarks;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.kotlin.RequestsKt;
import dev.signmill.kotlin.Signmill;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.flow.FlowKt;
import reactor.core.publisher.Flux;

/** Kotlin's {@code Flow} beside the {@code Flux}, taking turns on one pipeline, each with its own way to make a request. */
final class FlowRate {
    private static final int KEYS = 2_048;
    private static final int REQUESTS = 200_000;
    private static final int WARM_UP_TURNS = 3;
    private static final int TURNS = 11;

    private FlowRate() {}

    static void run() throws Exception {
        Engine.shared().warmUp().join();
        try (Scratch scratch = new Scratch();
                Passphrase passphrase = Passphrase.of(Scratch.PASSPHRASE.toCharArray());
                KeyStore store = KeyStore.create(scratch.store(), passphrase);
                Pipeline pipeline = Pipeline.builder().store(store).workers(2).build();
                Signmill mill = new Signmill()) {
            store.generateSeries("key", KEYS, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
            mill.pipeline(pipeline);
            double[] flux = new double[TURNS];
            double[] flow = new double[TURNS];
            double[] ratios = new double[TURNS];
            for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
                int at = Math.max(0, turn);
                flux[at] = fluxRate(pipeline);
                flow[at] = flowRate(mill);
                ratios[at] = flow[at] / flux[at];
            }
            System.out.printf(
                    "| Flux, a second | Flow, a second | Ratio | Range of turns |%n| --- | --- | --- | --- |%n");
            System.out.printf(
                    "| %,.0f | %,.0f | **%.0f%%** | %.0f%% to %.0f%% |%n",
                    Comparison.quantile(flux, 0.5),
                    Comparison.quantile(flow, 0.5),
                    100 * Comparison.quantile(ratios, 0.5),
                    100 * Comparison.quantile(ratios, 0),
                    100 * Comparison.quantile(ratios, 1));
        }
    }

    private static double fluxRate(Pipeline pipeline) {
        long start = System.nanoTime();
        pipeline.process(Flux.fromIterable(() -> requests(Request::sign)))
                .doOnNext(result -> Workload.require(result instanceof Result.Signed))
                .blockLast();
        return REQUESTS * 1e9 / (System.nanoTime() - start);
    }

    /** In Kotlin: {@code runBlocking { process(requests.asFlow()).collect { check(it is Result.Signed) } }}. */
    private static double flowRate(Signmill mill) throws InterruptedException {
        long start = System.nanoTime();
        Iterator<Request> requests =
                requests((key, payload) -> RequestsKt.signRequest(key, payload, options -> Unit.INSTANCE));
        BuildersKt.<Unit>runBlocking(
                EmptyCoroutineContext.INSTANCE,
                (scope, done) -> mill.process(FlowKt.asFlow(requests))
                        .collect(
                                (result, next) -> {
                                    Workload.require(result instanceof Result.Signed);
                                    return Unit.INSTANCE;
                                },
                                done));
        return REQUESTS * 1e9 / (System.nanoTime() - start);
    }

    private static Iterator<Request> requests(BiFunction<String, Payload, Request> sign) {
        return IntStream.range(0, REQUESTS)
                .mapToObj(i -> sign.apply("key-" + (1 + i % KEYS), Payload.text("withdrawal " + i, Hash.SHA256)))
                .iterator();
    }
}
