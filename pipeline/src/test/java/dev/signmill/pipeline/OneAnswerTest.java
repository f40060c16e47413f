package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.A_WHILE;
import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.await;
import static dev.signmill.pipeline.Fixture.codeOf;
import static dev.signmill.pipeline.Fixture.sign;
import static dev.signmill.pipeline.Fixture.signs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.Scheme;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** Each admitted request gets exactly one result: through failures, deadlines and shutdown. */
class OneAnswerTest extends PipelineCase {
    @Test
    void aWorkersExceptionFailsOnlyTheRequestAtFault() {
        PipelineBuilder settings = settings();
        settings.runner = operations -> {
            if (operations.stream()
                    .anyMatch(operation -> operation.getClass().getName().contains("Schnorr"))) {
                throw new StackOverflowError("secret detail");
            }
            return Engine.shared().run(operations);
        };
        pipeline = settings.build();
        Request poison = Request.sign("hot", Payload.text("x")).withScheme(Scheme.SCHNORR);
        List<Result> results = pipeline.process(Flux.range(0, 500).map(i -> i % 50 == 0 ? poison : sign(i)))
                .collectList()
                .block(PATIENCE);
        assertThat(results).filteredOn(Result.Signed.class::isInstance).hasSize(490);
        assertThat(results)
                .filteredOn(result -> codeOf(result) == ErrorCode.INTERNAL
                        && !result.toString().contains("secret detail"))
                .hasSize(10);
    }

    @Test
    void aDeadlineAnswersWhileTheWorkersAreStuckAndOnlyOnce() {
        pipeline = gate.before(settings().deadline(Duration.ofMillis(30)), 99).build();
        Flux<Request> requests = signs(20).concatWithValues(sign(20).withDeadline(Duration.ofDays(365_000)));
        StepVerifier.create(pipeline.process(requests).map(result -> String.valueOf(codeOf(result))))
                .expectNextSequence(Collections.nCopies(20, "deadline_exceeded"))
                .expectNoEvent(A_WHILE)
                .then(gate::open)
                .expectNext("null")
                .expectComplete()
                .verify(PATIENCE);
        assertThat(codeOf(answer(sign(0).withDeadline(Duration.ZERO)))).isEqualTo(ErrorCode.DEADLINE_EXCEEDED);
        await(() -> inFlight() == 0);
    }

    @Test
    void deadlinesThatRaceWithTheWorkersLoseAndDoubleNothing() {
        pipeline = settings().build();
        List<Object> ids = pipeline.processUnordered(
                        Flux.range(0, 20_000).map(i -> sign(i).withDeadline(Duration.ofNanos(i % 97 * 20_000L))))
                .map(Result::id)
                .collectList()
                .block(PATIENCE);
        assertThat(ids.stream().mapToInt(id -> (int) id).sorted().toArray())
                .isEqualTo(IntStream.range(0, 20_000).toArray());
        await(() -> inFlight() == 0);
    }

    @Test
    void closingDrainsWhatWasTakenAndThenRefuses() {
        pipeline = gate.before(settings().capacity(200), 99).build();
        AtomicInteger taken = new AtomicInteger();
        AtomicInteger signed = new AtomicInteger();
        AtomicBoolean stopped = new AtomicBoolean();
        CompletableFuture<Result> stream = pipeline.process(signs(1_000_000)
                        .doOnNext(request -> taken.incrementAndGet())
                        .doOnCancel(() -> stopped.set(true)))
                .doOnNext(result -> signed.addAndGet(result instanceof Result.Signed ? 1 : 0))
                .last()
                .toFuture();
        await(() -> inFlight() == 75 && inStages() == 75);
        CompletableFuture<Result> single = pipeline.submit(sign(0)).toFuture();

        CompletableFuture<Void> closing =
                CompletableFuture.runAsync(() -> pipeline.close(PATIENCE), task -> new Thread(task).start());
        await(stopped::get);
        assertThat(codeOf(answer(Request.refused(ErrorCode.BAD_REQUEST, "probe"))))
                .isEqualTo(ErrorCode.CLOSED);
        assertThat(closing).isNotDone();
        gate.open();
        closing.join();

        assertThat(single.getNow(null)).isInstanceOf(Result.Signed.class);
        assertThat(stream)
                .failsWithin(Duration.ZERO)
                .withThrowableThat()
                .withCauseInstanceOf(PipelineClosedException.class);
        assertThat(signed).hasValue(taken.get());
        StepVerifier.create(pipeline.process(signs(1)))
                .expectError(PipelineClosedException.class)
                .verify(PATIENCE);
    }

    @Test
    void whenPatienceRunsOutTheRestIsAnsweredAsClosed() {
        pipeline = gate.before(settings().workers(1), 1).build();
        CompletableFuture<Result> running = pipeline.submit(sign(0)).toFuture();
        gate.arrivals.acquireUninterruptibly();
        CompletableFuture<Result> queued = pipeline.submit(sign(1)).toFuture();
        pipeline.close(Duration.ofMillis(10));
        assertThat(codeOf(queued.join())).isEqualTo(ErrorCode.CLOSED);
        gate.open();
        assertThat(running.join()).isInstanceOf(Result.Signed.class);
    }

    @Test
    void aSubscriberWithoutDemandStillGetsItsResultsAfterTheClose() {
        pipeline = settings().build();
        AtomicBoolean sourceEnded = new AtomicBoolean();
        StepVerifier.create(pipeline.process(signs(5).doFinally(signal -> sourceEnded.set(true))), 0)
                .then(() -> await(() -> sourceEnded.get() && inFlight() == 5 && inStages() == 0))
                .then(pipeline::close)
                .thenRequest(5)
                .expectNextCount(5)
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void aSubscriberMayCloseThePipelineAndNoThreadIsLeft() {
        await(() -> ownThreads() == 0);
        StepVerifier.create(Flux.using(
                        () -> settings().deadline(PATIENCE).build(),
                        own -> own.process(signs(10)),
                        own -> own.close(PATIENCE.multipliedBy(2))))
                .expectNextCount(10)
                .expectComplete()
                .verify(PATIENCE);
        await(() -> ownThreads() == 0);
    }

    private static long ownThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().matches("signmill-(work|courier|supervisor|deadlines).*"))
                .count();
    }
}
