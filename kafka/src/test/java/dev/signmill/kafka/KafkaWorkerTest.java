package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The library against a real broker. The tests mostly wait, so they run side by side. */
@Timeout(180)
@Execution(ExecutionMode.CONCURRENT)
class KafkaWorkerTest {
    private static final Passphrase PASSPHRASE = Passphrase.of("for tests".toCharArray());

    @TempDir
    static Path folder;

    private static SecureListener secure;
    private static Broker broker;
    private static KeyStore store;

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();

    @BeforeAll
    static void startBroker() throws Exception {
        secure = SecureListener.create(folder);
        broker = new Broker(folder.resolve("broker"), false, secure.brokerSettings());
        store = KeyStore.create(folder.resolve("store"), PASSPHRASE);
        store.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
        store.close();
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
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
        KafkaWorker worker = closing(worker(topics, pipeline(() -> store), Map.of()));
        CompletableFuture<Void> running = start(worker);

        List<ConsumerRecord<byte[], byte[]>> results = topics.read(8);
        List<String> expected = List.of(
                "\\{\"id\":0,\"signature\".*",
                ".*bad_request.*no value.*",
                ".*bad_request.*no value.*",
                ".*bad_request.*not valid UTF-8.*",
                "\\{\"id\":4,.*too_large.*",
                "\\{\"id\":5,.*too_large.*key and headers.*",
                "\\{\"id\":6,.*unknown_key.*",
                "\\{\"id\":7,\"signature\".*");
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
        assertThat(members(topics)).isEmpty();
        assertThat(committedOffsets(topics)).isEqualTo(8);
        assertThat(meters.counter("signmill.kafka.committed").count()).isEqualTo(8);
        assertThat(topics.rest()).isEmpty();
    }

    @Test
    void anAbortedRequestIsNeverSignedWhateverTheConfigSays() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        try (KafkaProducer<String, String> sender = new KafkaProducer<>(
                broker.config(Map.of("transactional.id", "sender")), new StringSerializer(), new StringSerializer())) {
            sender.initTransactions();
            sender.beginTransaction();
            sender.send(new ProducerRecord<>(topics.requests, signRequest("hot", 1)))
                    .get();
            sender.abortTransaction();
        }
        topics.send(0, "k", signRequest("hot", 2));
        Map<String, String> config = Map.of("isolation.level", "read_uncommitted", "group.protocol", "consumer");
        var unused = start(closing(worker(topics, pipeline(() -> store), config)));
        assertThat(ids(topics.read(1))).containsExactly(2);
    }

    /** It is held up for over twice the poll interval, with far more waiting than it may hold. */
    @Test
    void aStalledWorkerStopsTakingAndStaysInItsGroup() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        int count = 600;
        IntStream.range(0, count).forEach(i -> topics.send(0, "k", signRequest("hot", i) + " ".repeat(100_000)));
        topics.flush();
        CompletableFuture<KeyStore> gate = new CompletableFuture<>();
        KafkaWorker worker = closing(worker(topics, pipeline(gate::join), Map.of("max.poll.interval.ms", "3000")));
        closing(() -> gate.complete(store));
        var unused = start(worker);
        await(() -> taken() >= 160);
        List<String> before = members(topics);
        Thread.sleep(6_500);
        assertThat(taken()).as("16 MiB and one poll").isLessThan(200);
        assertThat(members(topics)).hasSize(1).isEqualTo(before);

        gate.complete(store);
        assertThat(ids(topics.read(count)))
                .isEqualTo(IntStream.range(0, count).boxed().toList());
    }

    /** Compressed, they would all come in one poll. */
    @Test
    void compressedRecordsCountAtTheirFullSize() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        try (KafkaProducer<String, String> sender = new KafkaProducer<>(
                broker.config(Map.of("compression.type", "zstd")), new StringSerializer(), new StringSerializer())) {
            for (int i = 0; i < 60; i++) {
                var record = new ProducerRecord<String, String>(
                        topics.requests, signRequest("hot", i) + " ".repeat(1_000_000));
                record.headers().add("trace", new byte[1]);
                sender.send(record).get();
            }
        }
        CompletableFuture<KeyStore> gate = new CompletableFuture<>();
        var unused = start(closing(worker(topics, pipeline(gate::join), Map.of())));
        closing(() -> gate.complete(store));
        await(() -> taken() >= 17);
        Thread.sleep(1_000);
        assertThat(taken()).isLessThan(30);
        gate.complete(store);
        assertThat(ids(topics.read(60)))
                .isEqualTo(IntStream.range(0, 60).boxed().toList());
    }

    @Test
    void aStoreFaultIsTriedAgainAndNeverCommitted() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Path copy = folder.resolve("copy");
        store.backup(folder.resolve("backup"), done -> {});
        KeyStore.restore(folder.resolve("backup"), copy, PASSPHRASE, done -> {});
        KeyStore signer = closing(KeyStore.openReadOnly(copy, PASSPHRASE));
        KafkaWorker worker = closing(worker(topics, pipeline(() -> signer), Map.of()));
        CompletableFuture<Void> running = start(worker);
        await(worker::isReady);

        Files.move(copy, folder.resolve("away"));
        Thread.sleep(1_000);
        topics.send(0, "k", signRequest("hot", 1));
        await(() -> meters.counter("signmill.errors", "code", "internal").count() > 0);
        Files.move(folder.resolve("away"), copy);
        assertThat(text(topics.read(1).get(0).value())).contains("signature");

        Files.move(copy, folder.resolve("away"));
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
        assertThat(committedOffsets(topics)).isZero();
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
        List<String> own = broker.admin().listTransactions().all().get().stream()
                .map(listing -> listing.transactionalId())
                .filter(id -> id.startsWith("signmill-" + topics.group + "-"))
                .toList();
        broker.admin().fenceProducers(own).all().get();
        topics.send(0, "k", signRequest("hot", 2));
        topics.send(0, "k", signRequest("hot", 3));
        assertThat(ids(topics.read(2))).containsExactly(2, 3);
        assertThat(meters.counter("signmill.kafka.recoveries").count()).isPositive();
        assertThat(topics.rest()).isEmpty();
    }

    /** The ACLs are those of docs/kafka.md. */
    @Test
    void tlsSaslAndAclsComeThroughTheStandardProperties() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Pipeline pipeline = pipeline(() -> store);
        String password = "password=\"" + SecureListener.PASSWORD + "\"";
        assertThatThrownBy(secureWorker(topics, pipeline, "password=\"wrong\"")::run)
                .hasMessageContaining("cannot log in");
        assertThatThrownBy(secureWorker(topics, pipeline, "password=two " + SecureListener.PASSWORD)::run)
                .hasMessageContaining("sasl.jaas.config")
                .satisfies(thrown -> {
                    StringWriter trace = new StringWriter();
                    thrown.printStackTrace(new PrintWriter(trace));
                    assertThat(trace.toString()).doesNotContain(SecureListener.PASSWORD);
                });
        assertThatThrownBy(secureWorker(topics, pipeline, password)::run).hasMessageContaining("denied access");

        broker.admin()
                .createAcls(List.of(
                        allow(AclOperation.READ, ResourceType.TOPIC, topics.requests),
                        allow(AclOperation.READ, ResourceType.GROUP, topics.group),
                        allow(AclOperation.WRITE, ResourceType.TOPIC, topics.results),
                        allow(AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, "signmill-" + topics.group + "-")))
                .all()
                .get();
        topics.send(0, "k", signRequest("hot", 1));
        topics.flush();
        var unused = start(closing(secureWorker(topics, pipeline, password)));
        assertThat(ids(topics.read(1))).containsExactly(1);
    }

    @Test
    void whatKeepsItFromStartingIsNamed() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        Pipeline pipeline = pipeline(() -> store);
        assertThatThrownBy(builder(topics, pipeline, Map.of()).results("typo").build()::run)
                .hasMessageContaining("there is no topic 'typo'");
        assertThat(broker.admin().listTopics().names().get()).doesNotContain("typo");
        assertThatThrownBy(worker(topics, pipeline, Map.of("max.poll.records", "many"))::run)
                .hasMessageContaining("max.poll.records");
        assertThatThrownBy(builder(topics, pipeline, Map.of()).results(topics.requests)::build)
                .hasMessageContaining("two topics");
        assertThatThrownBy(builder(topics, pipeline, Map.of()).bootstrapServer("kafka")::build)
                .hasMessageContaining("HOST:PORT");
        assertThatThrownBy(builder(topics, pipeline, Map.of("auto.offset.reset", "latest"))::build)
                .hasMessageContaining("could be skipped");
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            assertThatThrownBy(builder(topics, pipeline, Map.of("default.api.timeout.ms", "1000"))
                            .bootstrapServer(address)
                            .build()::run)
                    .hasMessageContaining("cannot reach a Kafka broker at " + address);
        }
    }

    private <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    private Pipeline pipeline(Supplier<KeyStore> keys) {
        return closing(Pipeline.builder()
                .store(keys)
                .engine(Engine.scalar())
                .meters(meters)
                .build());
    }

    private KafkaWorkerBuilder builder(Topics topics, Pipeline pipeline, Map<String, String> config) {
        Properties properties = new Properties();
        properties.putAll(config);
        return KafkaWorker.builder(pipeline)
                .bootstrapServer(broker.address())
                .requests(topics.requests)
                .results(topics.results)
                .group(topics.group)
                .config(properties)
                .meters(meters);
    }

    private KafkaWorker worker(Topics topics, Pipeline pipeline, Map<String, String> config) {
        return builder(topics, pipeline, config).build();
    }

    private KafkaWorker secureWorker(Topics topics, Pipeline pipeline, String passwordOption) {
        return builder(topics, pipeline, secure.clientSettings(passwordOption))
                .bootstrapServer(broker.secureAddress())
                .build();
    }

    private static CompletableFuture<Void> start(KafkaWorker worker) {
        return CompletableFuture.runAsync(worker, task -> new Thread(task).start());
    }

    private double taken() {
        return meters.counter("signmill.key.cache", "result", "miss").count();
    }

    private static List<String> members(Topics topics) throws Exception {
        return broker
                .admin()
                .describeConsumerGroups(List.of(topics.group))
                .all()
                .get()
                .get(topics.group)
                .members()
                .stream()
                .map(MemberDescription::consumerId)
                .toList();
    }

    private static long committedOffsets(Topics topics) throws Exception {
        return broker
                .admin()
                .listConsumerGroupOffsets(topics.group)
                .partitionsToOffsetAndMetadata()
                .get()
                .values()
                .stream()
                .mapToLong(offset -> offset.offset())
                .sum();
    }

    private static AclBinding allow(AclOperation operation, ResourceType type, String name) {
        return new AclBinding(
                new ResourcePattern(type, name, name.endsWith("-") ? PatternType.PREFIXED : PatternType.LITERAL),
                new AccessControlEntry("User:alice", "*", operation, AclPermissionType.ALLOW));
    }

    private static ProducerRecord<byte[], byte[]> record(Topics topics, byte[] key, byte[] value) {
        return new ProducerRecord<>(topics.requests, 2, key, value);
    }

    private static List<Integer> ids(List<ConsumerRecord<byte[], byte[]>> results) {
        return results.stream()
                .map(result ->
                        Integer.valueOf(text(result.value()).replaceFirst("\\{\"id\":(\\d+),\"signature\".*", "$1")))
                .toList();
    }

    /** The test's timeout ends it. */
    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, UTF_8);
    }
}
