package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.threads.Threads;
import dev.signmill.testing.Jvm;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Long runs, each in a JVM of its own with a 128 MiB heap, and with C2 for the lanes. */
class SoakTest {
    private static final List<String> SMALL_HEAP = List.of(
            "-Xmx128m",
            // The bound, and the engine's scratch, grow with the cores.
            "-XX:ActiveProcessorCount=2",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:+UseParallelGC",
            "-XX:TieredStopAtLevel=4",
            "--add-modules=jdk.incubator.vector");

    @TempDir
    Path folder;

    @Test
    void mixedRequestsBriefly() throws Exception {
        assertThat(Jvm.run(SMALL_HEAP, Mixed.class, folder, 100_000)).contains("answered");
    }

    @Test
    @Tag("soak")
    void twentyMillionMixedRequests() throws Exception {
        String report = Jvm.run(SMALL_HEAP, Mixed.class, folder, 20_000_000);
        assertThat(report).contains("answered");
        System.out.println(report);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void linesNearTheLimitAndOneOfAGibibyte(boolean decodedByWorkers) throws Exception {
        assertThat(Jvm.run(SMALL_HEAP, HugeLines.class, folder, decodedByWorkers))
                .contains("60 signed, then too_large, then signed");
    }

    /** Ten rounds. In each, six kinds of subscriber run at once, and the heap is weighed afterwards. */
    static final class Mixed {
        private static final int KEYS = 3_000;
        private static final List<RecoverableSignature> KNOWN = IntStream.range(0, 64)
                .mapToObj(i -> Ecdsa.sign(Fixture.HOT, Fixture.digest(i)))
                .toList();
        private static final byte[] LINES = IntStream.range(0, 100)
                .mapToObj(Fixture::line)
                .collect(Collectors.joining())
                .getBytes(StandardCharsets.UTF_8);
        private static final List<String> LINE_ANSWERS = IntStream.range(0, 100)
                .mapToObj(i -> "{\"id\":" + i + ",\"signature\":\""
                        + HexFormat.of()
                                .formatHex(Ecdsa.sign(Fixture.HOT, Fixture.digest(i))
                                        .toCompact()))
                .toList();
        private static final AtomicLong ANSWERED = new AtomicLong();

        public static void main(String[] args) {
            int share = Integer.parseInt(args[1]) / 10 / 100;
            SimpleMeterRegistry meters = new SimpleMeterRegistry();
            List<Long> heap = new ArrayList<>();
            // Or the lanes' tables could come in any round, and look like a leak.
            Engine.shared().warmUp().join();
            try (KeyStore store = Fixture.store(Path.of(args[0]));
                    Pipeline pipeline =
                            Pipeline.builder().store(store).meters(meters).build()) {
                store.generateSeries("key", KEYS, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
                for (int round = 0; round < 10; round++) {
                    store.enable("hot");
                    Mono.when(
                                    inOrder(pipeline.process(requests(40 * share)), 40 * share),
                                    asLines(pipeline, 20 * share),
                                    eachOnce(pipeline.processUnordered(requests(36 * share)), 36 * share),
                                    inOrder(
                                            pipeline.process(requests(share))
                                                    .limitRate(7)
                                                    .doOnNext(Mixed::dawdle),
                                            share),
                                    Flux.range(0, share / 50)
                                            .concatMap(i -> inOrder(
                                                    pipeline.process(requests(1_000))
                                                            .take(100, false),
                                                    100)),
                                    eachOnce(requests(share).flatMap(pipeline::submit, 16), share))
                            .block(Duration.ofMinutes(10));
                    Fixture.await(() -> meters.get("signmill.in.flight").gauge().value() == 0);
                    System.gc();
                    heap.add((Runtime.getRuntime().totalMemory()
                                    - Runtime.getRuntime().freeMemory())
                            >> 20);
                }
            }
            System.out.println(ANSWERED + " answered; MiB in use after each round: " + heap);
            assertThat(ANSWERED).hasValue(Long.parseLong(args[1]));
            assertThat(heap.get(9)).as("flat memory").isLessThanOrEqualTo(Collections.max(heap.subList(0, 5)) + 10);
        }

        private static void dawdle(Result result) {
            Threads.sleep((int) result.id() % 50 == 0 ? 5_000_000 : 0);
        }

        private static Flux<Request> requests(int count) {
            return Flux.range(0, count).map(i -> request(i).withId(i));
        }

        private static Request request(int i) {
            Payload payload = Payload.digest(Fixture.digest(i % KNOWN.size()));
            RecoverableSignature known = KNOWN.get(i % KNOWN.size());
            return switch (i % 100) {
                case 0 ->
                    i % 200 == 0
                            ? Request.sign("none", payload)
                            : Wire.decode("{\"op\"".getBytes(StandardCharsets.UTF_8));
                case 1, 2, 3, 4, 5 -> Request.verify(Fixture.HOT.publicKey(), payload, known.toCompact());
                case 6, 7 -> Request.recover(payload, known.toCompact()).withRecoveryId(known.recoveryId());
                case 8, 9, 10, 11, 12 ->
                    Request.sign("hot", payload).withScheme(i % 2 == 0 ? Scheme.SCHNORR : Scheme.TAPROOT);
                case 13, 14 -> Request.sign(KeyRef.of("hd", "0/" + i % 1_000), payload);
                default ->
                    Request.sign(i % 2 == 0 ? "hot" : "key-" + (1 + i % KEYS), payload)
                            .withDeadline(Duration.ofMinutes(5));
            };
        }

        private static int checked(Result result) {
            int i = (int) result.id();
            int kind = i % 100;
            boolean right = kind == 0
                    ? result instanceof Result.Failed
                    : kind <= 5
                            ? ((Result.Verified) result).isValid()
                            : kind <= 7
                                    ? ((Result.Recovered) result).publicKey().equals(Fixture.HOT.publicKey())
                                    : Arrays.equals(
                                                    ((Result.Signed) result).signature(),
                                                    KNOWN.get(i % KNOWN.size()).toCompact())
                                            == (kind > 14 && i % 2 == 0);
            if (!right) {
                throw new AssertionError(result);
            }
            ANSWERED.incrementAndGet();
            return i;
        }

        private static Mono<?> inOrder(Flux<Result> results, int count) {
            return results.reduce(
                            0, (expected, result) -> checked(result) == expected ? expected + 1 : Integer.MIN_VALUE)
                    .doOnNext(seen -> assertThat(seen).isEqualTo(count));
        }

        private static Mono<?> asLines(Pipeline pipeline, int count) {
            InputStream in = new SequenceInputStream(Collections.enumeration(IntStream.range(0, count / 100)
                    .mapToObj(run -> new ByteArrayInputStream(LINES))
                    .toList()));
            return Fixture.linesOf(pipeline.processLines(in))
                    .index((i, line) -> line.startsWith(LINE_ANSWERS.get((int) (i % 100))))
                    .doOnNext(right -> ANSWERED.addAndGet(right ? 1 : 0))
                    .then();
        }

        private static Mono<?> eachOnce(Flux<Result> results, int count) {
            return results.collect(BitSet::new, (seen, result) -> seen.flip(checked(result)))
                    .doOnNext(seen -> assertThat(seen.cardinality()).isEqualTo(count));
        }
    }

    static final class HugeLines {
        public static void main(String[] args) {
            String start = "{\"op\":\"sign\",\"key\":\"hot\",\"scheme\":\"schnorr\",\"text\":\"";
            byte[] line = (start + "x".repeat(Wire.MAX_BYTES - 100) + "\"}\n").getBytes(StandardCharsets.UTF_8);
            List<InputStream> parts = new ArrayList<>();
            IntStream.range(0, 60).forEach(i -> parts.add(new ByteArrayInputStream(line)));
            IntStream.range(0, 257)
                    .forEach(i -> parts.add(new ByteArrayInputStream(line, 0, line.length - (i == 256 ? 0 : 1))));
            parts.add(new ByteArrayInputStream(line));
            try (KeyStore store = Fixture.store(Path.of(args[0]));
                    Pipeline pipeline = Pipeline.builder().store(store).build()) {
                // Each line has 80 field names of 49,000 characters that no other line has.
                pipeline.process(Flux.range(0, 50)
                                .map(i -> IntStream.range(0, 80)
                                        .mapToObj(n -> "\"" + i + "-" + n + "x".repeat(49_000) + "\":0")
                                        .collect(Collectors.joining(",", "{", "}")))
                                .map(json -> Wire.decode(json.getBytes(StandardCharsets.UTF_8))))
                        .blockLast();
                InputStream in = new SequenceInputStream(Collections.enumeration(parts));
                Flux<String> answers = Boolean.parseBoolean(args[1])
                        ? Fixture.linesOf(pipeline.processLines(in))
                        : pipeline.process(Wire.decodeLines(in)).map(Result::toString);
                List<String> kinds = answers.map(answer -> {
                            Threads.sleep(25_000_000);
                            return answer.contains("signature")
                                    ? "signed"
                                    : answer.replaceAll(".*code\":\"(\\w+).*", "$1");
                        })
                        .collectList()
                        .block();
                System.out.println(kinds.indexOf("too_large") + " signed, then "
                        + String.join(", then ", kinds.subList(60, kinds.size())));
            }
        }
    }
}
