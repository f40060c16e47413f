package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.A_WHILE;
import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.await;
import static dev.signmill.pipeline.Fixture.codeOf;
import static dev.signmill.pipeline.Fixture.sign;
import static dev.signmill.pipeline.Fixture.signs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.keystore.Scheme;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.Exceptions;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

/** Order, demand, cancellation and the bound. */
class StreamingTest extends PipelineCase {
    @Test
    void resultsComeInOrderAndBadRequestsKeepTheirPlace() {
        pipeline = settings().capacity(600).build();
        Flux<Request> requests = Flux.range(0, 5_000)
                .map(i -> i % 7 == 3
                        ? Request.sign(i % 2 == 0 ? "hott" : "hot", Payload.digest(new byte[32 - i % 2]))
                                .withId(i)
                        : sign(i));
        List<Result> results = pipeline.process(requests).collectList().block(PATIENCE);
        assertThat(results).hasSize(5_000);
        for (int i = 0; i < results.size(); i++) {
            assertThat(results.get(i).id()).isEqualTo(i);
            if (i % 7 == 3) {
                assertThat(codeOf(results.get(i)))
                        .isEqualTo(i % 2 == 0 ? ErrorCode.UNKNOWN_KEY : ErrorCode.BAD_REQUEST);
            } else {
                assertThat(((Result.Signed) results.get(i)).signature())
                        .isEqualTo(Ecdsa.sign(Fixture.HOT, Fixture.digest(i)).toCompact());
            }
        }
        await(() -> inFlight() == 0);
    }

    @Test
    void aSlowRequestHoldsBackLaterOnesOnlyIfOrderIsWanted() {
        for (boolean ordered : new boolean[] {true, false}) {
            Fixture.Gate slow = new Fixture.Gate();
            try (Pipeline own = slow.before(settings(), 1).build()) {
                Sinks.Many<Request> source = Sinks.many().unicast().onBackpressureBuffer();
                StepVerifier.Step<Object> steps = StepVerifier.create(
                                (ordered ? own.process(source.asFlux()) : own.processUnordered(source.asFlux()))
                                        .map(Result::id))
                        .then(() -> source.tryEmitNext(sign(0)))
                        .then(slow.arrivals::acquireUninterruptibly)
                        .then(() -> source.tryEmitNext(sign(1)))
                        .then(source::tryEmitComplete);
                (ordered
                                ? steps.expectNoEvent(A_WHILE).then(slow::open).expectNext(0, 1)
                                : steps.expectNext(1).then(slow::open).expectNext(0))
                        .expectComplete()
                        .verify(PATIENCE);
            }
        }
    }

    @Test
    void nothingIsEmittedWithoutDemandAndTheSourceIsSlowed() {
        pipeline = settings().capacity(100).build();
        AtomicInteger pulled = new AtomicInteger();
        StepVerifier.create(pipeline.process(signs(1_000).doOnNext(request -> pulled.incrementAndGet())), 0)
                .expectSubscription()
                .expectNoEvent(A_WHILE)
                .thenRequest(3)
                .expectNextCount(3)
                .expectNoEvent(A_WHILE)
                .then(() -> assertThat(pulled).hasValueBetween(3, 100))
                .thenRequest(997)
                .expectNextCount(997)
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void cancellingReachesTheSourceAndFreesTheCapacity() {
        pipeline = settings().capacity(100).build();
        AtomicBoolean cancelled = new AtomicBoolean();
        StepVerifier.create(pipeline.process(signs(Integer.MAX_VALUE).doOnCancel(() -> cancelled.set(true))), 5)
                .expectNextCount(5)
                .then(() -> await(() -> inFlight() > 20))
                .thenCancel()
                .verify(PATIENCE);
        await(() -> inFlight() == 0 && cancelled.get());

        for (int i = 0; i < 300; i++) {
            assertThat(pipeline.processUnordered(signs(1_000))
                            .take(i % 5, false)
                            .count()
                            .block(PATIENCE))
                    .isEqualTo(i % 5);
            pipeline.submit(sign(i)).subscribe().dispose();
            pipeline.process(Flux.never()).subscribe().dispose();
        }
        await(() -> inFlight() == 0);
    }

    @Test
    void ifTheSourceFailsTheResultsThatAreDueComeFirst() {
        pipeline = gate.before(settings(), 99).build();
        StepVerifier.create(pipeline.process(signs(10).concatWith(Flux.error(new ArithmeticException()))))
                .expectSubscription()
                .expectNoEvent(A_WHILE)
                .then(gate::open)
                .expectNextCount(10)
                .expectError(ArithmeticException.class)
                .verify(PATIENCE);
    }

    @Test
    void aSourceThatIgnoresDemandIsStopped() {
        pipeline = gate.before(settings().capacity(4), 99).build();
        TestPublisher<Request> rude = TestPublisher.createNoncompliant(TestPublisher.Violation.REQUEST_OVERFLOW);
        StepVerifier.create(pipeline.process(rude).ignoreElements())
                .then(() -> IntStream.range(0, 50).forEach(i -> rude.next(sign(i))))
                .then(() -> assertThat(inFlight()).isLessThanOrEqualTo(4))
                .then(gate::open)
                .expectErrorMatches(Exceptions::isOverflow)
                .verify(PATIENCE);
    }

    @Test
    void aSingleRequestPastTheBoundIsRefusedAtOnceAndAStreamWaits() {
        pipeline = gate.before(settings().capacity(8), 99).build();
        List<CompletableFuture<Result>> admitted = IntStream.range(0, 8)
                .mapToObj(i -> pipeline.submit(sign(i)).toFuture())
                .toList();
        assertThat(codeOf(pipeline.submit(sign(8)).toFuture().getNow(null))).isEqualTo(ErrorCode.OVERLOADED);
        CompletableFuture<Long> stream = pipeline.process(signs(50))
                .filter(Result.Signed.class::isInstance)
                .count()
                .toFuture();
        assertThat(inFlight()).isEqualTo(8);

        gate.open();
        assertThat(admitted).allMatch(result -> result.join() instanceof Result.Signed);
        assertThat(stream.join()).isEqualTo(50);
        assertThat(answer(sign(9))).isInstanceOf(Result.Signed.class);
    }

    @Test
    void longMessagesAreBoundedInBytes() {
        pipeline = gate.before(settings(), 99).build();
        Request big = Request.sign("hot", Payload.message(new byte[3 << 20])).withScheme(Scheme.SCHNORR);
        AtomicInteger pulled = new AtomicInteger();
        CompletableFuture<Long> stream = pipeline.process(
                        Flux.just(big).repeat(19).doOnNext(r -> pulled.incrementAndGet()))
                .count()
                .toFuture();
        await(() -> pulled.get() == 3);
        List<CompletableFuture<Result>> singles = IntStream.range(0, 12)
                .mapToObj(i -> pipeline.submit(big).toFuture())
                .toList();
        assertThat(singles)
                .filteredOn(CompletableFuture::isDone)
                .hasSize(5)
                .allMatch(result -> codeOf(result.join()) == ErrorCode.OVERLOADED);
        assertThat(pulled).hasValue(3);
        gate.open();
        assertThat(stream.join()).isEqualTo(20);
    }

    @Test
    void stalledBlockedIdleAndFloodingSubscribersStarveNobody() {
        pipeline = settings().capacity(512).build();
        AtomicInteger outstanding = new AtomicInteger();
        CompletableFuture<Void> unblock = new CompletableFuture<>();
        List<Disposable> others = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            others.add(pipeline.process(signs(100_000).doOnNext(r -> outstanding.incrementAndGet()))
                    .subscribeWith(new BaseSubscriber<>() {
                        @Override
                        protected void hookOnSubscribe(Subscription neverAsked) {}
                    }));
            others.add(pipeline.process(signs(100_000)).subscribe(result -> unblock.join()));
            others.add(pipeline.process(Flux.never()).subscribe());
        }
        others.add(pipeline.process(signs(Integer.MAX_VALUE)).subscribe());
        try {
            assertThat(pipeline.process(signs(200))
                            .filter(Result.Signed.class::isInstance)
                            .count()
                            .block(PATIENCE))
                    .isEqualTo(200);
            assertThat(IntStream.range(0, 50).mapToObj(i -> answer(sign(i)))).allMatch(Result.Signed.class::isInstance);
            assertThat(outstanding).hasValueLessThan(512);
            assertThat(inFlight()).isLessThanOrEqualTo(512);
        } finally {
            others.forEach(Disposable::dispose);
            unblock.complete(null);
        }
        await(() -> inFlight() == 0);
    }

    @Test
    void aWorkerTakesWhateverIsWaitingAsItsBatch() {
        pipeline = gate.before(settings().workers(1), 1).build();
        CompletableFuture<Result> lone = pipeline.submit(sign(0)).toFuture();
        gate.arrivals.acquireUninterruptibly();
        CompletableFuture<Long> rest =
                pipeline.process(signs(Engine.batchSize() + 44)).count().toFuture();
        await(() -> meters.get("signmill.queue.depth").gauge().value() == Engine.batchSize() + 45);
        Threads.sleep(Duration.ofMillis(20).toNanos());
        gate.open();
        CompletableFuture.allOf(lone, rest).join();
        var sizes = meters.get("signmill.batch.size").summary();
        assertThat(sizes.count()).isEqualTo(3);
        assertThat(sizes.max()).isEqualTo(Engine.batchSize());
    }
}
