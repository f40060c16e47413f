package dev.signmill.benchmarks.pipeline;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A store in this process, opened as a signer opens it, and ECDSA requests for its keys. */
public final class Signer implements AutoCloseable {
    public final Scratch scratch = new Scratch();

    private final KeyStore store;
    private final Workload work = new Workload();
    private final List<String> names =
            IntStream.rangeClosed(1, Lines.HOT_KEYS).mapToObj(i -> "key-" + i).toList();
    private int turn;

    public Signer() throws IOException {
        Engine.shared().warmUp().join();
        try (Passphrase passphrase = Passphrase.of(Scratch.PASSPHRASE.toCharArray())) {
            try (KeyStore writer = KeyStore.create(scratch.store(), passphrase)) {
                writer.generateSeries("key", names.size(), KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
            }
            store = KeyStore.openReadOnly(scratch.store(), passphrase);
        }
    }

    public PipelineBuilder settings() {
        return Pipeline.builder().store(store).workers(Turns.THREADS);
    }

    Request next() {
        return next(Request::sign);
    }

    Request next(BiFunction<String, Payload, Request> sign) {
        turn = (turn + 1) % names.size();
        return sign.apply(names.get(turn), Payload.digest(work.next().digest()));
    }

    public static void requireSigned(@Nullable Object result) {
        Workload.require(result instanceof Result.Signed);
    }

    @Override
    public void close() throws IOException {
        store.close();
        scratch.close();
    }
}
