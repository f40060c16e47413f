package dev.signmill.benchmarks;

import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import java.io.BufferedWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** {@code signmill kafka} on a backlog, beside plain copying between the same topics, and {@code stream} on the same lines. */
final class KafkaRate {
    private static final int KEYS = 10_000;
    private static final int PARTITIONS = 4;

    private final Scratch scratch;
    private final Broker broker;
    private final Topics topics;
    private final int count;

    private KafkaRate(Scratch scratch, Broker broker, Topics topics, int count) {
        this.scratch = scratch;
        this.broker = broker;
        this.topics = topics;
        this.count = count;
    }

    static void run(int count) throws Exception {
        try (Scratch scratch = new Scratch();
                Broker broker = new Broker(scratch.folder.resolve("broker"), true, Map.of());
                Topics topics = new Topics(broker, PARTITIONS, PARTITIONS)) {
            new KafkaRate(scratch, broker, topics, count).report();
        }
    }

    private void report() throws Exception {
        scratch.signmill("", "init");
        scratch.signmill("", "key", "new", "key", "--count", KEYS);
        Path lines = scratch.folder.resolve("requests");
        try (BufferedWriter out = Files.newBufferedWriter(lines)) {
            for (int i = 0; i < count; i++) {
                String request = Topics.signRequest("key-" + (1 + i % KEYS), i);
                topics.send(i % PARTITIONS, "w" + i, request);
                out.write(request + "\n");
            }
        }
        topics.flush();
        System.out.printf("| Measure | Result |%n| --- | --- |%n");
        double kafka = workerRate();
        System.out.printf(
                "| Bytes in the log for each request, and each result | %d, %d |%n",
                bytesOf(topics.requests) / count, bytesOf(topics.results) / count);
        for (int read = 0; read < count; ) {
            for (ConsumerRecord<byte[], byte[]> result : topics.read(1)) {
                Workload.require(new String(result.value(), StandardCharsets.UTF_8).contains("signature"));
                read++;
            }
        }
        double copy = Math.max(copyRate("first"), copyRate("second"));
        System.out.printf(
                "| Plain copying, without transactions | %,.0f a second; `kafka` has %.0f%% of that |%n",
                copy, 100 * kafka / copy);
        double stream = count / scratch.signmill("", "stream", lines).seconds();
        System.out.printf(
                "| `stream` on the same lines | %,.0f a second; `kafka` has %.0f%% of that |%n",
                stream, 100 * kafka / stream);
    }

    /** From when a third is committed, which leaves out the start and most of the compiler's work. */
    private double workerRate() throws Exception {
        Process worker = scratch.start(
                "",
                "kafka",
                "--bootstrap-server",
                broker.address(),
                "--requests",
                topics.requests,
                "--results",
                topics.results,
                "--group",
                topics.group);
        try {
            long first = awaitCommitted(worker, count / 3);
            long start = System.nanoTime();
            Duration ownBefore = cpuTime(worker.toHandle());
            Duration brokerBefore = cpuTime(broker.process());
            long done = awaitCommitted(worker, count) - first;
            double rate = done * 1e9 / (System.nanoTime() - start);
            System.out.printf("| `kafka`, one worker process | %,.0f a second |%n", rate);
            System.out.printf(
                    "| CPU for each request: the worker's, and the broker's | %.1f µs, %.1f µs |%n",
                    cpuTime(worker.toHandle()).minus(ownBefore).toNanos() / 1e3 / done,
                    cpuTime(broker.process()).minus(brokerBefore).toNanos() / 1e3 / done);
            return rate;
        } finally {
            worker.destroy();
            worker.waitFor();
        }
    }

    private long awaitCommitted(Process worker, long target) throws Exception {
        while (true) {
            Workload.require(worker.isAlive());
            long committed = broker
                    .admin()
                    .listConsumerGroupOffsets(topics.group)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .values()
                    .stream()
                    .mapToLong(OffsetAndMetadata::offset)
                    .sum();
            if (committed >= target) {
                return committed;
            }
            Thread.sleep(200);
        }
    }

    private double copyRate(String group) {
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
                        broker.config(
                                Map.of("group.id", group, "auto.offset.reset", "earliest", "max.poll.records", 4096)),
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer());
                KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(
                        broker.config(Map.of("batch.size", 128 << 10)),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            consumer.subscribe(List.of(topics.requests));
            long start = 0;
            for (int copied = 0; copied < count; ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    var unused = producer.send(
                            new ProducerRecord<>(topics.results, record.partition(), record.key(), record.value()));
                    start = ++copied == count / 3 ? System.nanoTime() : start;
                }
            }
            producer.flush();
            return (count - count / 3) * 1e9 / (System.nanoTime() - start);
        }
    }

    private long bytesOf(String topic) throws Exception {
        try (Stream<Path> files = Files.walk(scratch.folder.resolve("broker"))) {
            return files.filter(file -> file.toString().matches(".*/" + topic + "-\\d+/\\d+\\.log"))
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    private static Duration cpuTime(ProcessHandle process) {
        return process.info().totalCpuDuration().orElseThrow();
    }
}
