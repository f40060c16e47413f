package dev.signmill.testing.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A new pair of topics as an application uses them: it sends requests, and reads only committed results. */
public final class Topics implements AutoCloseable {
    private static final AtomicInteger NUMBER = new AtomicInteger();

    /** For something that must happen; never a measure of speed. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** As docs/guides/kafka.md advises: three days, in segments of one. */
    private static final Map<String, String> RETENTION = Map.of("retention.ms", "259200000", "segment.ms", "86400000");

    public final String group = "group" + NUMBER.incrementAndGet();
    public final String requests = group + "-requests";
    public final String results = group + "-results";
    private final Admin admin;
    private final KafkaProducer<byte[], byte[]> producer;
    private final KafkaConsumer<byte[], byte[]> reader;

    public Topics(Broker broker, int partitions, int resultPartitions) throws IOException, InterruptedException {
        admin = broker.admin();
        broker.createTopic(requests, partitions, RETENTION);
        broker.createTopic(results, resultPartitions, Map.of());
        producer = new KafkaProducer<>(
                broker.config(Map.of("max.request.size", 8 << 20, "batch.size", 128 << 10)),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        reader = new KafkaConsumer<>(
                broker.config(Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest")),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        reader.assign(IntStream.range(0, resultPartitions)
                .mapToObj(partition -> new TopicPartition(results, partition))
                .toList());
    }

    /** Properties with which a slow broker does not make a worker give up, or do a transaction again. */
    public static Properties patientClients() {
        Properties properties = new Properties();
        for (String name : List.of("default.api.timeout.ms", "max.block.ms", "transaction.timeout.ms")) {
            properties.setProperty(name, String.valueOf(PATIENCE.toMillis()));
        }
        return properties;
    }

    /** A request whose id is the number, and whose digest is too. */
    public static String signRequest(String key, int number) {
        return "{\"id\":" + number + ",\"op\":\"sign\",\"key\":\"" + key + "\",\"digest\":\"" + "0".repeat(56)
                + HexFormat.of().toHexDigits(number) + "\"}";
    }

    public void send(int partition, String key, String value) {
        send(new ProducerRecord<>(requests, partition, key.getBytes(UTF_8), value.getBytes(UTF_8)));
    }

    /** A record that is lost shows as a missing result. */
    public void send(ProducerRecord<byte[], byte[]> record) {
        var unused = producer.send(record);
    }

    public void flush() {
        producer.flush();
    }

    /** The results that come in this time. */
    public List<ConsumerRecord<byte[], byte[]>> poll(Duration time) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        reader.poll(time).forEach(records::add);
        return records;
    }

    /** The next results, and at least this many. */
    public List<ConsumerRecord<byte[], byte[]>> read(int count) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (long start = System.nanoTime(); records.size() < count; ) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new IllegalStateException("only " + records.size() + " of " + count + " results came");
            }
            records.addAll(poll(Duration.ofMillis(200)));
        }
        return records;
    }

    /** All the committed results that have not been read yet. */
    public List<ConsumerRecord<byte[], byte[]>> rest() {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        reader.endOffsets(reader.assignment()).forEach((partition, end) -> {
            while (reader.position(partition) < end) {
                records.addAll(poll(Duration.ofMillis(50)));
            }
        });
        return records;
    }

    /** The sum of the group's committed offsets. */
    public long committed() throws ExecutionException, InterruptedException {
        return admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().values().stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** The workers that are in the group now. */
    public List<MemberDescription> members() throws ExecutionException, InterruptedException {
        return admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
                .flatMap(described -> described.members().stream())
                .toList();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        reader.close(CloseOptions.timeout(Duration.ZERO));
    }
}
