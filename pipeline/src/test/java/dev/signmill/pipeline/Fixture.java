package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.internal.threads.Threads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Flux;

/** What the pipeline tests share. */
final class Fixture {
    /** How long to wait for something that must happen. It is never a measure of speed. */
    static final Duration PATIENCE = Duration.ofMinutes(2);

    /** How long to watch for something that must not happen. */
    static final Duration A_WHILE = Duration.ofMillis(150);

    static final SigningKey HOT = SigningKey.of(NonZeroScalar.fromUnsignedInt(0xC0FFEE));
    static final ExtendedKey HD = ExtendedKey.fromSeed(new byte[32]);

    /** Guards nothing, and takes no time. */
    static final KeyWrapper OPEN = new KeyWrapper() {
        @Override
        public byte[] wrap(byte[] dataKey, byte[] context) {
            return dataKey.clone();
        }

        @Override
        public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
            return Optional.of(wrapped.clone());
        }
    };

    private Fixture() {}

    static KeyStore store(Path folder) {
        KeyStore store = KeyStore.create(folder, OPEN);
        store.importKey("hot", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        store.importKey("hd", HD, KeyPolicy.DEFAULT);
        store.importKey("off", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        store.importKey("schnorr only", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT.withSchemes(Set.of(Scheme.SCHNORR)));
        store.disable("off");
        return store;
    }

    static byte[] digest(long number) {
        return ByteBuffer.allocate(32).putLong(number).array();
    }

    static Request sign(int number) {
        return Request.sign("hot", Payload.digest(digest(number))).withId(number);
    }

    static Flux<Request> signs(int count) {
        return Flux.range(0, count).map(Fixture::sign);
    }

    static String line(int number) {
        return "{\"id\":%d,\"op\":\"sign\",\"key\":\"hot\",\"digest\":\"%016x%048x\"}\n".formatted(number, number, 0);
    }

    /** One string for each answer. It checks the counts that come with them. */
    static Flux<String> linesOf(Flux<Answers> answers) {
        return answers.concatMapIterable(
                some -> {
                    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                    try {
                        some.writeTo(bytes);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    String text = bytes.toString(StandardCharsets.UTF_8);
                    List<String> lines = text.lines().toList();
                    assertThat(text).endsWith("}\n");
                    assertThat(lines)
                            .hasSize(some.count())
                            .filteredOn(line -> line.contains("\"error\":{"))
                            .hasSize(some.failures());
                    return lines;
                },
                1);
    }

    static ErrorCode codeOf(Result result) {
        return result instanceof Result.Failed failed ? failed.code() : null;
    }

    static void await(BooleanSupplier condition) {
        Threads.pollUntil(condition, PATIENCE.toNanos());
        assertThat(condition.getAsBoolean()).isTrue();
    }

    /** Holds workers at the start of a batch until it is opened. */
    static final class Gate {
        final Semaphore arrivals = new Semaphore(0);
        private final CompletableFuture<Void> opened = new CompletableFuture<>();

        /** Holds up the first {@code batches} batches. */
        PipelineBuilder before(PipelineBuilder settings, int batches) {
            Semaphore toHold = new Semaphore(batches);
            settings.runner = operations -> {
                if (toHold.tryAcquire()) {
                    arrivals.release();
                    opened.join();
                }
                return Engine.shared().run(operations);
            };
            return settings;
        }

        void open() {
            opened.complete(null);
        }
    }
}
