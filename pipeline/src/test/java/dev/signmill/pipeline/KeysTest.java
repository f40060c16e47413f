package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.codeOf;
import static dev.signmill.pipeline.Fixture.sign;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** How the pipeline gets its keys, and what it reports. */
class KeysTest extends PipelineCase {
    private final Request verify = Request.verify(
            Fixture.HOT.publicKey(),
            Payload.digest(new byte[32]),
            Ecdsa.sign(Fixture.HOT, new byte[32]).toCompact());

    @Test
    void verifyingNeedsNoStore() {
        pipeline = Pipeline.builder().build();
        assertThat(((Result.Verified) answer(verify)).isValid()).isTrue();
        assertThat(codeOf(answer(sign(0)))).isEqualTo(ErrorCode.UNKNOWN_KEY);
    }

    @Test
    void aStoreIsOpenedOnlyWhenAKeyIsNamedAndTriedAtMostOnceASecond() {
        long start = System.nanoTime();
        AtomicBoolean mended = new AtomicBoolean();
        AtomicInteger opened = new AtomicInteger();
        pipeline = settings()
                .store(() -> {
                    opened.incrementAndGet();
                    return mended.get() ? store : KeyStore.openReadOnly(folder.resolve("typo"), Fixture.OPEN);
                })
                .build();
        assertThat(answer(verify)).isInstanceOf(Result.Verified.class);
        assertThat(opened).hasValue(0);
        assertThat(pipeline.process(Fixture.signs(1_000)).collectList().block(PATIENCE))
                .hasSize(1_000)
                .allMatch(result -> codeOf(result) == ErrorCode.INTERNAL
                        && result.toString().contains("there is no store"));
        assertThat(opened).hasValueBetween(1, 1 + (int) ((System.nanoTime() - start) / 1_000_000_000));
        mended.set(true);
        Fixture.await(() -> answer(sign(0)) instanceof Result.Signed);
    }

    @Test
    void aKeyDisabledWhileItsRequestIsQueuedDoesNotSign() {
        pipeline = gate.before(settings().workers(1), 1).build();
        CompletableFuture<Result> running = pipeline.submit(sign(0)).toFuture();
        gate.arrivals.acquireUninterruptibly();
        CompletableFuture<Result> queued = pipeline.submit(sign(1)).toFuture();
        store.disable("hot");
        gate.open();
        assertThat(running.join()).isInstanceOf(Result.Signed.class);
        assertThat(codeOf(queued.join())).isEqualTo(ErrorCode.KEY_DISABLED);
    }

    @Test
    void theMetersCountWhatHappened() {
        pipeline = settings().build();
        answer(sign(0));
        answer(sign(1));
        answer(verify);
        answer(Request.sign("off", Payload.digest(new byte[32])));
        assertThat(meters.get("signmill.requests").tag("op", "sign").timer().count())
                .isEqualTo(3);
        assertThat(meters.get("signmill.requests").tag("op", "verify").timer().totalTime(TimeUnit.NANOSECONDS))
                .isPositive();
        assertThat(meters.get("signmill.errors")
                        .tag("code", "key_disabled")
                        .counter()
                        .count())
                .isEqualTo(1);
        assertThat(meters.get("signmill.key.cache")
                        .tag("result", "hit")
                        .counter()
                        .count())
                .isEqualTo(1);
        assertThat(meters.get("signmill.key.cache")
                        .tag("result", "miss")
                        .counter()
                        .count())
                .isEqualTo(2);
        assertThat(meters.get("signmill.engine.fallback").gauge().value()).isZero();
        pipeline.close();
        assertThat(meters.find("signmill.queue.depth").gauge()).isNull();
    }

    @Test
    void aKeyThatIsSlowToLoadHoldsUpNoOtherRequestOfItsBatch() {
        CompletableFuture<KeyStore> opened = new CompletableFuture<>();
        pipeline = gate.before(settings().workers(1).store(opened::join), 1).build();
        CompletableFuture<Result> running = pipeline.submit(verify).toFuture();
        gate.arrivals.acquireUninterruptibly();
        StepVerifier.create(pipeline.processUnordered(Flux.just(sign(0), verify)))
                .then(() -> Fixture.await(() -> inStages() == 3))
                .then(gate::open)
                .expectNextMatches(Result.Verified.class::isInstance)
                .then(() -> opened.complete(store))
                .expectNextMatches(Result.Signed.class::isInstance)
                .expectComplete()
                .verify(PATIENCE);
        assertThat(running.join()).isInstanceOf(Result.Verified.class);
    }

    @Test
    void aKeyDisabledBetweenItsLoadingAndItsWorkerDoesNotSign() {
        CompletableFuture<KeyStore> opened = new CompletableFuture<>();
        pipeline = gate.before(settings().workers(1).store(opened::join), 1).build();
        CompletableFuture<Result> loading = pipeline.submit(sign(0)).toFuture();
        CompletableFuture<Result> running = pipeline.submit(verify).toFuture();
        gate.arrivals.acquireUninterruptibly();
        opened.complete(store);
        Fixture.await(() -> store.leaseIfCached(KeyRef.of("hot"))
                .map(lease -> {
                    lease.close();
                    return true;
                })
                .isPresent());
        store.disable("hot");
        gate.open();
        assertThat(running.join()).isInstanceOf(Result.Verified.class);
        assertThat(codeOf(loading.join())).isEqualTo(ErrorCode.KEY_DISABLED);
    }
}
