package dev.signmill.examples;

import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.nio.file.Path;
import java.util.List;
import reactor.core.publisher.Flux;

final class Streaming {
    private Streaming() {}

    static List<Result> signAll(Path folder, char[] secret, Flux<byte[]> digests) {
        // example begins
        try (Passphrase passphrase = Passphrase.of(secret);
                KeyStore store = KeyStore.create(folder, passphrase);
                Pipeline pipeline = Pipeline.builder().store(store).build()) {
            store.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT);
            Flux<Request> requests = digests.map(digest -> Request.sign("hot", Payload.digest(digest)));
            return pipeline.process(requests).collectList().block();
        }
        // example ends
    }
}
