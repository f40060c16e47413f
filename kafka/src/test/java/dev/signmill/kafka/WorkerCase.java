package dev.signmill.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.signmill.crypto.Engine;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The library against one real broker, which all the tests share. They mostly wait, so they run side by side. */
@Timeout(300)
@Execution(ExecutionMode.CONCURRENT)
abstract class WorkerCase {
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

    static final Path FOLDER = temporaryFolder();

    /** Held here, or it would be collected together with its filter. */
    private static final Logger LOG = Logger.getLogger(KafkaWorker.class.getName());

    private static final Queue<String> WARNINGS = new ConcurrentLinkedQueue<>();

    static SecureListener secure;
    static Broker broker;
    static KeyStore store;

    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @BeforeAll
    static synchronized void startBroker() throws Exception {
        if (broker != null) {
            return;
        }
        secure = SecureListener.create(FOLDER);
        Map<String, String> settings = new HashMap<>(secure.brokerSettings());
        // This broker is never restarted, so its controller need not give it up in a pause.
        settings.put("broker.session.timeout.ms", "120000");
        broker = new Broker(FOLDER.resolve("broker"), false, settings);
        store = KeyStore.create(FOLDER.resolve("store"), OPEN);
        store.generate("hot", KeyKind.SINGLE, KeyPolicy.DEFAULT);
        Runtime.getRuntime().addShutdownHook(new Thread(WorkerCase::stopBroker));
        LOG.setFilter(record -> !WARNINGS.add(record.getMessage()));
    }

    private static Path temporaryFolder() {
        try {
            return Files.createTempDirectory("signmill-kafka");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void stopBroker() {
        broker.close();
        store.close();
        org.assertj.core.util.Files.delete(FOLDER.toFile());
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
    }

    static List<String> warningsAbout(Topics topics) {
        return WARNINGS.stream()
                .filter(text -> text.contains(topics.group + "-"))
                .toList();
    }

    KafkaProducer<String, String> sender(Map<String, Object> config) {
        return closing(new KafkaProducer<>(broker.config(config), new StringSerializer(), new StringSerializer()));
    }

    /** A worker on the shared store, running. */
    KafkaWorker running(Topics topics, Map<String, String> config) {
        KafkaWorker worker = closing(worker(topics, pipeline(() -> store), config));
        var unused = start(worker);
        return worker;
    }

    /** Their next commits fail, as after a transaction's timeout. */
    static void fenceWorkers(Topics topics) throws Exception {
        List<String> own = broker.admin().listTransactions().all().get().stream()
                .map(listing -> listing.transactionalId())
                .filter(id -> id.startsWith("signmill-" + topics.group + "-"))
                .toList();
        broker.admin().fenceProducers(own).all().get();
    }

    static Set<TopicPartition> partitionsOf(MemberDescription member) {
        return member.assignment().topicPartitions();
    }

    /** The test's timeout ends it. */
    static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(50);
        }
    }

    <T extends AutoCloseable> T closing(T resource) {
        opened.push(resource);
        return resource;
    }

    Pipeline pipeline(Supplier<KeyStore> keys) {
        return closing(Pipeline.builder()
                .store(keys)
                .engine(Engine.scalar())
                .meters(meters)
                .build());
    }

    KafkaWorkerBuilder builder(Topics topics, Pipeline pipeline, Map<String, String> config) {
        Properties properties = Topics.patientClients();
        properties.putAll(config);
        return KafkaWorker.builder(pipeline)
                .bootstrapServer(broker.address())
                .requests(topics.requests)
                .results(topics.results)
                .group(topics.group)
                .config(properties)
                .meters(meters);
    }

    KafkaWorker worker(Topics topics, Pipeline pipeline, Map<String, String> config) {
        return builder(topics, pipeline, config).build();
    }

    static CompletableFuture<Void> start(KafkaWorker worker) {
        return CompletableFuture.runAsync(worker, task -> new Thread(task).start());
    }

    static List<Integer> ids(List<ConsumerRecord<byte[], byte[]>> results) {
        return results.stream()
                .map(result ->
                        Integer.valueOf(text(result.value()).replaceFirst("\\{\"id\":(\\d+),\"signature\".*", "$1")))
                .toList();
    }

    static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static String text(byte[] bytes) {
        return new String(bytes, UTF_8);
    }
}
