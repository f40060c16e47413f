package dev.signmill.pipeline;

import static dev.signmill.pipeline.Fixture.A_WHILE;
import static dev.signmill.pipeline.Fixture.PATIENCE;
import static dev.signmill.pipeline.Fixture.await;
import static dev.signmill.pipeline.Fixture.linesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.internal.threads.Threads;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** Lines that the workers decode get the same guarantees as typed requests. */
class LineStreamTest extends PipelineCase {
    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }

    private static InputStream lines(int count) {
        return bytes(IntStream.range(0, count).mapToObj(Fixture::line).collect(Collectors.joining()));
    }

    private static int idOf(String answer) {
        return Integer.parseInt(answer.substring("{\"id\":".length(), answer.indexOf(',')));
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    private Flux<Answers> process(InputStream in, boolean ordered) {
        return ordered ? pipeline.processLines(in) : pipeline.processLinesUnordered(in);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 600, 8_192})
    void eachLineIsAnsweredInOrderAtAnyCapacity(int capacity) {
        pipeline = settings().capacity(capacity).build();
        List<String> answers =
                linesOf(pipeline.processLines(lines(1_000))).collectList().block(PATIENCE);
        assertThat(answers).hasSize(1_000);
        for (int i = 0; i < answers.size(); i++) {
            assertThat(answers.get(i))
                    .startsWith("{\"id\":" + i + ",\"signature\":\""
                            + HexFormat.of()
                                    .formatHex(Ecdsa.sign(Fixture.HOT, Fixture.digest(i))
                                            .toCompact()));
        }
        assertThat(meters.get("signmill.requests").tag("op", "sign").timer().count())
                .isEqualTo(1_000);
        await(() -> inFlight() == 0);
    }

    @Test
    void withoutOrderALineDoesNotWaitForItsNeighboursKey() {
        CompletableFuture<KeyStore> opened = new CompletableFuture<>();
        pipeline = settings().store(opened::join).build();
        StepVerifier.create(linesOf(pipeline.processLinesUnordered(bytes(Fixture.line(0) + "{\"id\":1}\n")))
                        .map(LineStreamTest::idOf))
                .expectNext(1)
                .then(() -> opened.complete(store))
                .expectNext(0)
                .expectComplete()
                .verify(PATIENCE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStalledSubscriberHoldsItsShareAndCancellingFreesIt(boolean ordered) {
        pipeline = settings().capacity(200).build();
        AtomicInteger dropped = new AtomicInteger();
        StepVerifier.create(
                        process(lines(5_000), ordered)
                                .doOnDiscard(Answers.class, some -> dropped.addAndGet(some.count())),
                        0)
                .then(() -> await(() -> inFlight() == 75))
                .then(() -> assertThat(answer(Fixture.sign(0))).isInstanceOf(Result.Signed.class))
                .then(() -> await(() -> inStages() == 0))
                .then(() -> Threads.sleep(A_WHILE.toNanos()))
                .then(() -> assertThat(inFlight()).isEqualTo(75))
                .thenCancel()
                .verify(PATIENCE);
        await(() -> inFlight() == 0 && dropped.get() == 75);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeadlineAnswersLinesThatNoWorkerHasDecodedAndTheyKeepTheirPermits(boolean ordered) {
        pipeline = gate.before(settings().workers(1).deadline(Duration.ofMillis(30)), 1)
                .build();
        CompletableFuture<Result> running =
                pipeline.submit(Fixture.sign(0).withDeadline(PATIENCE)).toFuture();
        gate.arrivals.acquireUninterruptibly();
        List<String> answers =
                linesOf(process(lines(600), ordered)).collectList().block(PATIENCE);
        assertThat(answers).allMatch(answer -> answer.contains("deadline_exceeded"));
        assertThat(answers.stream().map(LineStreamTest::idOf).sorted()).isEqualTo(upTo(600));
        assertThat(inFlight()).isEqualTo(601);
        gate.open();
        assertThat(running.join()).isInstanceOf(Result.Signed.class);
        await(() -> inFlight() == 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void deadlinesThatRaceWithTheWorkersLoseAndDoubleNoLine(boolean ordered) {
        pipeline = settings().deadline(Duration.ofMillis(2)).build();
        assertThat(linesOf(process(lines(10_000), ordered))
                        .map(LineStreamTest::idOf)
                        .collectSortedList()
                        .block(PATIENCE))
                .isEqualTo(upTo(10_000));
        await(() -> inFlight() == 0);
    }

    @Test
    void whenPatienceRunsOutUndecodedLinesAreAnsweredAsClosedByTheirIds() {
        pipeline = gate.before(settings().workers(1).capacity(200), 1).build();
        CompletableFuture<Result> running = pipeline.submit(Fixture.sign(0)).toFuture();
        gate.arrivals.acquireUninterruptibly();
        StepVerifier.create(linesOf(pipeline.processLines(lines(500)).onErrorComplete(PipelineClosedException.class))
                        .filter(answer -> answer.contains("\"closed\""))
                        .map(LineStreamTest::idOf))
                .then(() -> await(() -> inStages() == 76))
                .then(() -> pipeline.close(Duration.ZERO))
                .expectNextSequence(upTo(75))
                .expectComplete()
                .verify(PATIENCE);
        gate.open();
        assertThat(running.join()).isInstanceOf(Result.Signed.class);
        StepVerifier.create(pipeline.processLines(lines(1)))
                .expectError(PipelineClosedException.class)
                .verify(PATIENCE);
    }

    @Test
    void ifReadingFailsTheAnswersThatAreDueComeFirst() {
        pipeline = settings().build();
        InputStream broken = new InputStream() {
            @Override
            public int read() throws IOException {
                throw new IOException("unplugged");
            }

            @Override
            public int read(byte[] into, int at, int length) throws IOException {
                return read();
            }
        };
        StepVerifier.create(pipeline.processLines(new SequenceInputStream(lines(10), broken)))
                .expectNextMatches(some -> some.count() == 10 && some.failures() == 0)
                .expectError(UncheckedIOException.class)
                .verify(PATIENCE);
    }
}
