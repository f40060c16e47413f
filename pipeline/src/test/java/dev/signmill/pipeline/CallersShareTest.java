package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.await;
import static dev.signmill.pipeline.Fixture.linesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Engine;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;

/** What a service needs: bytes that arrive by themselves, and callers that cannot crowd each other out. */
class CallersShareTest extends PipelineCase {
    private static ByteBuffer bytes(String text) {
        return ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
    }

    private static Flux<ByteBuffer> endless() {
        return Flux.just(bytes(Fixture.line(1).repeat(300))).repeat();
    }

    @Test
    void arrivingBytesMayBeCutAnywhereAndAFailureComesAfterTheirWholeLines() {
        pipeline = settings().build();
        byte[] text = (Fixture.line(0) + "\r\n" + Fixture.line(1)
                        + Fixture.line(2).strip())
                .getBytes(StandardCharsets.UTF_16);
        Flux<ByteBuffer> oneByOne = Flux.range(0, text.length).map(at -> ByteBuffer.wrap(text, at, 1));
        assertThat(linesOf(pipeline.processLines(oneByOne)).collectList().block(PATIENCE))
                .hasSize(3)
                .allMatch(answer -> answer.contains("signature"));
        StepVerifier.create(
                        linesOf(pipeline.processLines(oneByOne.concatWith(Flux.error(new IllegalStateException())))))
                .expectNextCount(2)
                .expectError(IllegalStateException.class)
                .verify(PATIENCE);
    }

    @Test
    void moreStreamsCanWaitForBytesThanThereAreCouriers() {
        pipeline = settings().build();
        Sinks.Many<ByteBuffer> source = Sinks.many().replay().all();
        AtomicInteger answered = new AtomicInteger();
        var streams = Flux.range(0, 600)
                .flatMap(i -> pipeline.processLines(source.asFlux()), 600)
                .subscribe(answers -> answered.addAndGet(answers.count()));
        source.tryEmitNext(bytes("{}\n")).orThrow();
        await(() -> answered.get() == 600);
        streams.dispose();
        await(() -> inFlight() == 0 && source.currentSubscriberCount() == 0);
    }

    @Test
    void aCallerGainsNothingByManyStreamsOrRequests() {
        pipeline = gate.before(settings().workers(1).capacity(1_000), 1).build();
        Pipeline greedy = pipeline.as("greedy");
        List<CompletableFuture<Result>> singles = new ArrayList<>();
        for (int i = 0; i < 1_000; i++) {
            singles.add(greedy.submit(Fixture.sign(i)).toFuture());
        }
        assertThat(inFlight()).isEqualTo(500);
        CompletableFuture<Result> other =
                pipeline.as("other").submit(Fixture.sign(0)).toFuture();
        gate.open();
        assertThat(other.join()).isInstanceOf(Result.Signed.class);
        singles.forEach(CompletableFuture::join);

        AtomicInteger asked = new AtomicInteger();
        for (int i = 0; i < 30; i++) {
            greedy.processLines(endless().doOnNext(buffer -> asked.incrementAndGet()))
                    .subscribe(null, null, null, subscription -> {});
        }
        await(() -> asked.get() >= 30 * 16 && inFlight() > 350);
        assertThat(pipeline.as("other")
                        .processLines(endless())
                        .map(Answers::count)
                        .take(20)
                        .reduce(Math::max)
                        .block(PATIENCE))
                .isGreaterThan(20);
    }

    @Test
    void aLoneRequestGoesAheadOfAFlood() {
        List<Integer> batches = new CopyOnWriteArrayList<>();
        CompletableFuture<Void> held = new CompletableFuture<>();
        PipelineBuilder settings = settings().workers(1);
        settings.runner = operations -> {
            batches.add(operations.size());
            if (operations.size() > 1) {
                held.join();
            }
            return Engine.shared().run(operations);
        };
        pipeline = settings.build();
        answer(Fixture.sign(0));
        batches.clear();
        var flood = pipeline.as("flood")
                .processLines(Flux.just(bytes(Fixture.line(1).repeat(1_024))))
                .then()
                .toFuture();
        await(() -> inFlight() >= 1_024 && batches.size() == 1);
        var lone = pipeline.as("lone").submit(Fixture.sign(0)).toFuture();
        held.complete(null);
        lone.join();
        flood.join();
        assertThat(batches).containsExactly(256, 1, 256, 256, 256);
    }
}
