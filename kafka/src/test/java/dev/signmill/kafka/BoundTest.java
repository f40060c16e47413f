package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.testing.Jvm;
import dev.signmill.testing.kafka.Topics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** How much a worker holds. */
class BoundTest extends WorkerCase {
    /** It is held up for longer than the poll interval, with far more waiting than it may hold. */
    @Test
    void aStalledWorkerStopsTakingAndStaysInItsGroup() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        int count = 600;
        IntStream.range(0, count).forEach(i -> topics.send(0, "k", signRequest("hot", i) + " ".repeat(100_000)));
        topics.flush();
        CompletableFuture<KeyStore> gate = new CompletableFuture<>();
        KafkaWorker worker = closing(worker(topics, pipeline(gate::join), Map.of("max.poll.interval.ms", "7000")));
        closing(() -> gate.complete(store));
        var unused = start(worker);
        await(() -> worker.inHand() >= 160);
        List<MemberDescription> before = topics.members();
        Thread.sleep(8_500);
        assertThat(worker.inHand()).as("16 MiB and one poll").isLessThan(200);
        assertThat(topics.members()).hasSize(1).isEqualTo(before);

        gate.complete(store);
        assertThat(ids(topics.read(count)))
                .isEqualTo(IntStream.range(0, count).boxed().toList());
    }

    /** Compressed, they would all come in one poll. */
    @Test
    void compressedRecordsCountAtTheirFullSize() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaProducer<String, String> sender = sender(Map.of("compression.type", "zstd"));
        for (int i = 0; i < 60; i++) {
            var unused =
                    sender.send(new ProducerRecord<>(topics.requests, signRequest("hot", i) + " ".repeat(1_000_000)));
        }
        sender.flush();
        CompletableFuture<KeyStore> gate = new CompletableFuture<>();
        KafkaWorker worker = closing(worker(topics, pipeline(gate::join), Map.of()));
        var unused = start(worker);
        closing(() -> gate.complete(store));
        await(() -> worker.inHand() >= 17);
        assertThat(worker.inHand()).as("16 MiB and one poll").isLessThan(27);
        gate.complete(store);
        assertThat(ids(topics.read(60)))
                .isEqualTo(IntStream.range(0, 60).boxed().toList());
    }

    /** A hundred megabytes of large headers, and as much behind small ones, each of which fits in one fetch. */
    @Test
    void headersDoNotOverflowASmallHeap() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaProducer<String, String> sender = sender(Map.of("compression.type", "zstd"));
        int each = 250;
        for (int i = 0; i < 2 * each; i++) {
            boolean large = i < each;
            var record = new ProducerRecord<String, String>(topics.requests, large ? "x" : "x".repeat(400_000));
            record.headers().add("trace", new byte[large ? 400_000 : 1]);
            var unused = sender.send(record);
        }
        sender.flush();
        Jvm.run(
                List.of("-Xmx80m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError"),
                SmallWorker.class,
                broker.address(),
                topics.requests,
                topics.results,
                topics.group,
                2 * each);
        assertThat(topics.read(2 * each))
                .extracting(result -> text(result.value()).contains("too_large"))
                .isEqualTo(IntStream.range(0, 2 * each).mapToObj(i -> i < each).toList());
    }

    /** Answers so many requests, with no store. */
    static final class SmallWorker {
        public static void main(String[] args) throws InterruptedException {
            try (Pipeline pipeline = Pipeline.builder()
                            .engine(Engine.scalar())
                            .workers(1)
                            .build();
                    KafkaWorker worker = KafkaWorker.builder(pipeline)
                            .bootstrapServer(args[0])
                            .requests(args[1])
                            .results(args[2])
                            .group(args[3])
                            .config(Topics.patientClients())
                            .build()) {
                Thread thread = new Thread(worker);
                thread.start();
                while (thread.isAlive() && worker.committed() < Integer.parseInt(args[4])) {
                    thread.join(50);
                }
            }
        }
    }
}
