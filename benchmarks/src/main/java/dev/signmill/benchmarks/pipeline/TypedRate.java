package dev.signmill.benchmarks.pipeline;

import dev.signmill.benchmarks.engine.Bare;
import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.kotlin.RequestsKt;
import dev.signmill.kotlin.Signmill;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import java.util.Iterator;
import java.util.stream.IntStream;
import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.flow.FlowKt;
import reactor.core.publisher.Flux;

/** A {@code Flux} and Kotlin's {@code Flow} beside the bare engine, each with its own way to make a request. */
public final class TypedRate {
    private TypedRate() {}

    public static void run() throws Exception {
        try (Signer signer = new Signer();
                Pipeline pipeline = signer.settings().build();
                Signmill mill = new Signmill()) {
            mill.pipeline(pipeline);
            Turns turns = new Turns(
                    Turns.counted(count -> flux(pipeline, signer, count)),
                    new Bare().signing(),
                    Turns.counted(count -> flow(mill, signer, count)));
            System.out.printf("| API | A second | Of the engine |%n| --- | --- | --- |%n");
            System.out.printf("| `Flux` | %,.0f | %s |%n", turns.rate(0), turns.share(0, 1));
            System.out.printf("| `Flow` | %,.0f | %s |%n", turns.rate(2), turns.share(2, 1));
        }
    }

    static void flux(Pipeline pipeline, Signer signer, int count) {
        pipeline.process(Flux.range(0, count).map(i -> signer.next()))
                .doOnNext(Signer::requireSigned)
                .blockLast();
    }

    /** In Kotlin: {@code runBlocking { process(requests.asFlow()).collect { check(it is Result.Signed) } }}. */
    private static void flow(Signmill mill, Signer signer, int count) throws InterruptedException {
        Iterator<Request> requests = IntStream.range(0, count)
                .mapToObj(i ->
                        signer.next((key, payload) -> RequestsKt.signRequest(key, payload, options -> Unit.INSTANCE)))
                .iterator();
        BuildersKt.<Unit>runBlocking(
                EmptyCoroutineContext.INSTANCE,
                (scope, done) -> mill.process(FlowKt.asFlow(requests))
                        .collect(
                                (result, next) -> {
                                    Signer.requireSigned(result);
                                    return Unit.INSTANCE;
                                },
                                done));
    }
}
