package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.Guard;
import dev.signmill.policy.Policy;
import dev.signmill.testing.kafka.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** One answer for each request, whatever fails. */
class KafkaWorkerTest extends WorkerCase {
    private static final String TRANSFER = """
            {"id":8,"op":"sign","key":"hot","ethereumTransaction":{"chainId":1,"nonce":7,"gas":21000,"value":"1500",
             "to":"0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed","maxFeePerGas":30,"maxPriorityFeePerGas":1}}""";

    @Test
    void aWorkerUnderLimitsNeedsItsShareAndKeepsToIt() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        AuditLog log = AuditLog.create(FOLDER.resolve("audit"), OPEN);
        Guard.Builder settings = Guard.builder().audit(FOLDER.resolve("audit")).policy(Policy.parse("""
                version: 1
                limits: {day: {requests: 5, per: 24h}}
                rules: [{name: all, allow: raw, callers: any, keys: hot}]
                """));
        try (Guard whole = settings.open();
                Pipeline pipeline = Pipeline.builder().guard(whole).build()) {
            assertThatThrownBy(() -> worker(topics, pipeline, Map.of())).hasMessageContaining("--share");
        }
        for (int id = 0; id < 3; id++) {
            topics.send(0, "k", signRequest("hot", id));
        }
        topics.send(0, "k", TRANSFER);
        Guard half = closing(settings.share(2).open());
        Pipeline pipeline = closing(Pipeline.builder().store(store).guard(half).build());
        var unused = start(closing(worker(topics, pipeline, Map.of())));
        assertThat(topics.read(4))
                .extracting(result -> text(result.value()).replaceAll(".*(signature|limit_exceeded|denied).*", "$1"))
                .containsExactly("signature", "signature", "limit_exceeded", "denied");
        assertThat(log.verify()).isEqualTo(4);
    }

    @Test
    void everyRecordIsAnsweredInOrderWithItsKeyAndHeadersHoweverBadItIs() throws Exception {
        Topics topics = closing(new Topics(broker, 3, 2));
        ProducerRecord<byte[], byte[]> traced = record(topics, bytes("k"), bytes(signRequest("hot", 0)));
        traced.headers().add("correlation-id", bytes("abc")).add("signmill-request", bytes("forged"));
        topics.send(traced);
        topics.send(record(topics, null, null));
        topics.send(record(topics, bytes("k"), new byte[0]));
        topics.send(record(topics, bytes("k"), new byte[] {'{', (byte) 0xFF}));
        topics.send(record(topics, bytes("k"), bytes("{\"id\":4,\"text\":\"" + "x".repeat(5 << 20) + "\"}")));
        topics.send(record(topics, new byte[2 << 20], bytes(signRequest("hot", 5))));
        topics.send(2, "k", signRequest("cold", 6));
        topics.send(2, "k", signRequest("hot", 7));
        topics.send(2, "k", TRANSFER);
        KafkaWorker worker = closing(worker(topics, pipeline(() -> store), Map.of()));
        CompletableFuture<Void> running = start(worker);

        List<ConsumerRecord<byte[], byte[]>> results = topics.read(9);
        EthereumAddress sender =
                EthereumAddress.of(store.find("hot").orElseThrow().publicKey());
        List<String> expected = List.of(
                "\\{\"id\":0,\"signature\".*",
                ".*bad_request.*no value.*",
                ".*bad_request.*no value.*",
                ".*bad_request.*not valid UTF-8.*",
                "\\{\"id\":4,.*too_large.*",
                "\\{\"id\":5,.*too_large.*key and headers.*",
                "\\{\"id\":6,.*unknown_key.*",
                "\\{\"id\":7,\"signature\".*",
                "\\{\"id\":8,\"signedTransaction\":\"0x02f8..0107.*\"from\":\"" + sender + "\".*");
        for (int i = 0; i < expected.size(); i++) {
            assertThat(text(results.get(i).value())).matches(expected.get(i));
            assertThat(results.get(i).key()).isEqualTo(i == 1 || i == 5 ? null : bytes("k"));
            assertThat(results.get(i).headers().headers("signmill-request"))
                    .extracting(header -> text(header.value()))
                    .containsExactly("2:" + i);
        }
        assertThat(results.get(0).headers().lastHeader("correlation-id").value())
                .isEqualTo(bytes("abc"));

        await(worker::isReady);
        worker.close();
        running.get();
        assertThat(worker.isReady()).isFalse();
        assertThat(topics.members()).isEmpty();
        // The offsets show a little after the results.
        await(() -> topics.committed() == 9);
        assertThat(meters.counter("signmill.kafka.committed").count()).isEqualTo(9);
        assertThat(topics.rest()).isEmpty();
        assertThat(warningsAbout(topics)).isEmpty();
    }

    @Test
    void aStoreFaultIsTriedAgainAndNeverCommitted() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Path copy = FOLDER.resolve("copy");
        store.backup(FOLDER.resolve("backup"), done -> {});
        KeyStore.restore(FOLDER.resolve("backup"), copy, OPEN, done -> {});
        KeyStore signer = closing(KeyStore.openReadOnly(copy, OPEN));
        KafkaWorker worker = closing(worker(topics, pipeline(() -> signer), Map.of()));
        CompletableFuture<Void> running = start(worker);
        await(worker::isReady);

        Files.move(copy, FOLDER.resolve("away"));
        Thread.sleep(1_000);
        topics.send(0, "k", signRequest("hot", 1));
        await(() -> meters.counter("signmill.errors", "code", "internal").count() > 0);
        Files.move(FOLDER.resolve("away"), copy);
        assertThat(text(topics.read(1).get(0).value())).contains("signature");

        Files.move(copy, FOLDER.resolve("away"));
        Thread.sleep(1_000);
        topics.send(0, "k", signRequest("hot", 2));
        await(() -> !worker.isReady());
        assertThatThrownBy(running::get).hasMessageContaining("leaving the requests in hand");
        assertThat(topics.rest()).isEmpty();

        var unused = start(closing(worker(topics, pipeline(() -> store), Map.of())));
        assertThat(text(topics.read(1).get(0).value())).startsWith("{\"id\":2,\"signature\"");
    }

    @Test
    void neitherAClosedPipelineNorADeadlineIsAnAnswer() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        topics.send(0, "k", signRequest("hot", 1));
        Pipeline closed = pipeline(() -> store);
        closed.close();
        assertThatThrownBy(worker(topics, closed, Map.of())::run).hasMessageContaining("closed");
        Pipeline hasty =
                closing(Pipeline.builder().store(store).deadline(Duration.ZERO).build());
        assertThatThrownBy(worker(topics, hasty, Map.of())::run).hasMessageContaining("deadline");
        assertThat(topics.rest()).isEmpty();
        assertThat(topics.committed()).isZero();
    }

    @Test
    void aWorkerThatSharesItsTransactionalIdStops() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaWorker worker = closing(worker(topics, pipeline(() -> store), Map.of("transactional.id", "twin")));
        CompletableFuture<Void> running = start(worker);
        await(worker::isReady);
        broker.admin().fenceProducers(List.of("twin")).all().get();
        topics.send(0, "k", signRequest("hot", 1));
        assertThatThrownBy(running::get).hasMessageContaining("give each worker its own id");
        assertThat(topics.rest()).isEmpty();
    }

    @Test
    void anAbortedTransactionIsDoneAgainOnce() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        var unused = start(closing(worker(topics, pipeline(() -> store), Map.of())));
        topics.send(0, "k", signRequest("hot", 1));
        assertThat(ids(topics.read(1))).containsExactly(1);
        fenceWorkers(topics);
        topics.send(0, "k", signRequest("hot", 2));
        topics.send(0, "k", signRequest("hot", 3));
        assertThat(ids(topics.read(2))).containsExactly(2, 3);
        assertThat(meters.counter("signmill.kafka.recoveries").count()).isPositive();
        assertThat(topics.rest()).isEmpty();
    }

    private static ProducerRecord<byte[], byte[]> record(Topics topics, byte[] key, byte[] value) {
        return new ProducerRecord<>(topics.requests, 2, key, value);
    }
}
