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
import dev.signmill.pipeline.internal.threads.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.Exceptions;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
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
        await(() -> inStages() == 3);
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
        AtomicBoolean allQueued = new AtomicBoolean();
        CompletableFuture<Long> rest = pipeline.process(
                        signs(Engine.batchSize() + 44).doOnComplete(() -> allQueued.set(true)))
                .count()
                .toFuture();
        await(allQueued::get);
        gate.open();
        CompletableFuture.allOf(lone, rest).join();
        var sizes = meters.get("signmill.batch.size").summary();
        assertThat(sizes.count()).isEqualTo(3);
        assertThat(sizes.max()).isEqualTo(Engine.batchSize());
    }

    @Test
    void whatACancellationDropsGoesToTheDiscardHookComputedOrNot() {
        for (boolean ordered : new boolean[] {true, false}) {
            Fixture.Gate slow = new Fixture.Gate();
            try (Pipeline own = slow.before(settings().workers(1), 1).build()) {
                Queue<Result> dropped = new ConcurrentLinkedQueue<>();
                Sinks.Many<Request> source = Sinks.many().unicast().onBackpressureBuffer();
                Disposable stream = (ordered ? own.process(source.asFlux()) : own.processUnordered(source.asFlux()))
                        .doOnDiscard(Result.class, dropped::add)
                        .subscribe();
                source.tryEmitNext(sign(0));
                slow.arrivals.acquireUninterruptibly();
                IntStream.range(1, 10).forEach(i -> source.tryEmitNext(sign(i)));
                await(() -> inStages() == 10);
                own.submit(sign(10))
                        .doOnDiscard(Result.class, dropped::add)
                        .subscribe()
                        .dispose();
                stream.dispose();
                slow.open();
                await(() -> dropped.size() == 11 && inFlight() == 0);
                assertThat(dropped.stream().map(Result::id).distinct()).hasSize(11);
                assertThat(dropped)
                        .allMatch(result -> codeOf(result) == (result.id().equals(0) ? null : ErrorCode.CLOSED));
            }
        }
    }

    /** Rule 2.7. This source stays in each call until another thread has delivered what the call asked for. */
    @Test
    void callsToTheSourceNeverOverlap() {
        pipeline = settings().build();
        AtomicInteger inCall = new AtomicInteger();
        AtomicInteger overlaps = new AtomicInteger();
        AtomicInteger sent = new AtomicInteger();
        Publisher<Request> source =
                (Subscriber<? super Request> subscriber) -> subscriber.onSubscribe(new Subscription() {
                    @Override
                    public void request(long count) {
                        if (inCall.getAndIncrement() > 0) {
                            overlaps.incrementAndGet();
                            subscriber.onComplete();
                        } else {
                            CompletableFuture.runAsync(
                                            () -> {
                                                subscriber.onNext(sign(sent.get()));
                                                if (sent.incrementAndGet() == 100) {
                                                    subscriber.onComplete();
                                                }
                                            },
                                            task -> new Thread(task).start())
                                    .join();
                        }
                        inCall.decrementAndGet();
                    }

                    @Override
                    public void cancel() {}
                });
        assertThat(pipeline.process(source).count().block(PATIENCE)).isEqualTo(100);
        assertThat(overlaps).hasValue(0);
    }

    @Test
    void aSourceThatBlocksInsideItsCallUntilEachAnswerIsServed() {
        pipeline = settings().build();
        Semaphore answers = new Semaphore(0);
        Flux<Request> dialogue = Mono.fromSupplier(() -> 20)
                .flatMapMany(count -> Flux.create(sink -> {
                    for (int i = 0; i < count; i++) {
                        sink.next(sign(i));
                        answers.acquireUninterruptibly();
                    }
                    sink.complete();
                }));
        assertThat(pipeline.process(dialogue.subscribeOn(Schedulers.boundedElastic(), false))
                        .doOnNext(result -> answers.release())
                        .count()
                        .block(PATIENCE))
                .isEqualTo(20);
    }

    @Test
    void hugeRequestsAfterManySmallOnesStillKeepToTheBound() {
        pipeline = gate.before(settings(), 99).build();
        Request big = Request.sign("hot", Payload.message(new byte[3 << 20])).withScheme(Scheme.SCHNORR);
        AtomicInteger pulled = new AtomicInteger();
        CompletableFuture<Long> stream = pipeline.process(
                        signs(1_000).concatWith(Flux.just(big).repeat(7).doOnNext(r -> pulled.incrementAndGet())))
                .count()
                .toFuture();
        await(() -> pulled.get() >= 3);
        Threads.sleep(A_WHILE.toNanos());
        assertThat(pulled).hasValue(3);
        gate.open();
        assertThat(stream.join()).isEqualTo(1_008);
    }
}
