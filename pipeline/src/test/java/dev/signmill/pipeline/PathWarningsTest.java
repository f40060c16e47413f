package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class PathWarningsTest extends PipelineCase {
    private static final Logger LOG = Logger.getLogger(Pipeline.class.getName());

    /** Each after the name of its thread. Other tests' keys have other names. */
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @BeforeEach
    void listen() {
        store.importKey("watched master", Fixture.HD, KeyPolicy.DEFAULT);
        store.importKey("watched account", Fixture.HD.derive(KeyPath.parse(MixedPsbt.ACCOUNT)), KeyPolicy.DEFAULT);
        LOG.setFilter(record -> !(record.getMessage().contains("'watched ")
                && warnings.add(Thread.currentThread().getName() + " " + record.getMessage())));
        pipeline = settings().build();
    }

    @AfterEach
    void stopListening() {
        LOG.setFilter(null);
    }

    private static Request sign(KeyRef key) {
        return Request.sign(key, Payload.digest(Fixture.digest(1)));
    }

    /** Closing waits for the warnings. */
    private void signAllAndClose(Request... requests) {
        assertThat(pipeline.process(Flux.just(requests).repeat(20))
                        .collectList()
                        .block(Fixture.PATIENCE))
                .allMatch(result -> result instanceof Result.Signed);
        pipeline.close();
    }

    @Test
    void eachTrapIsWarnedOfOnceAndNotOnAWorker() {
        signAllAndClose(
                sign(KeyRef.of("watched master")),
                sign(KeyRef.of("watched account", "0/0")),
                sign(KeyRef.of("watched account", "m/0/0")),
                sign(KeyRef.of("watched account", "84h/0h/0h/0/0")));
        assertThat(warnings)
                .allMatch(line -> line.startsWith("signmill-courier"))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("'watched master'", "no path"),
                        line -> assertThat(line).contains("'watched account'", "depth 3"));
    }

    @Test
    void rightUsesAreNotWarnedOf() {
        signAllAndClose(
                sign(KeyRef.of("watched master", "m")),
                sign(KeyRef.of("watched master", "m/84h/0h/0h/0/0")),
                sign(KeyRef.of("watched account", "0/0")),
                Request.sign("watched master", Payload.of(Psbt.parse(MixedPsbt.of(2)))));
        assertThat(warnings).isEmpty();
    }
}
