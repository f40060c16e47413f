package dev.signmill.kafka;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The two clients' properties: our defaults, then the user's, then what one answer each depends on. They hold secrets. */
final class ClientProperties {
    private static final int PATIENCE_MILLIS = 15_000;

    /** With these, the partitions of a killed worker, and the readers behind its open transaction, wait this long. */
    private static final int FAILOVER_MILLIS = 10_000;

    private final Map<String, Object> consumer = new HashMap<>(Map.of(
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
            "earliest",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            4096,
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            100,
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            8 << 20,
            ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
            PATIENCE_MILLIS));
    private final Map<String, Object> producer = new HashMap<>(Map.of(
            ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
            FAILOVER_MILLIS,
            ProducerConfig.MAX_BLOCK_MS_CONFIG,
            PATIENCE_MILLIS,
            ProducerConfig.BATCH_SIZE_CONFIG,
            128 << 10,
            // The broker turns a transaction away while it finishes the one before.
            ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
            10));
    private final boolean hasChosenId;

    ClientProperties(Map<String, Object> given, String group) {
        hasChosenId = given.containsKey(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        producer.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "signmill-" + group + "-" + UUID.randomUUID());
        // Under the newer group protocol the broker sets this, and a client may not.
        if (!String.valueOf(given.get(ConsumerConfig.GROUP_PROTOCOL_CONFIG))
                .strip()
                .equalsIgnoreCase("consumer")) {
            consumer.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, FAILOVER_MILLIS);
        }
        given.forEach((name, value) -> {
            putUnlessTheOthers(consumer, name, value, ConsumerConfig.configNames(), ProducerConfig.configNames());
            putUnlessTheOthers(producer, name, value, ProducerConfig.configNames(), ConsumerConfig.configNames());
        });
        fix(consumer, ConsumerConfig.GROUP_ID_CONFIG, group);
        fix(consumer, ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        fix(consumer, ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        fix(consumer, ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        fix(producer, ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
        fix(producer, ProducerConfig.ACKS_CONFIG, "all");
        if (!text(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG).matches("(?i)earliest|none")) {
            throw new IllegalArgumentException(
                    "auto.offset.reset must be earliest or none, or requests could be skipped; "
                            + "to start later, set the group's offsets with kafka-consumer-groups");
        }
        consumer.remove(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG);
        consumer.remove(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG);
        producer.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        producer.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
    }

    /** A name that neither client knows may be for a plug-in, and goes to both. */
    private static void putUnlessTheOthers(
            Map<String, Object> client, String name, Object value, Set<String> own, Set<String> others) {
        if (own.contains(name) || !others.contains(name)) {
            client.put(name, value);
        }
    }

    private static void fix(Map<String, Object> client, String name, String value) {
        Object given = client.put(name, value);
        if (given != null && !given.toString().strip().equalsIgnoreCase(value)) {
            KafkaWorker.LOG.log(Level.WARNING, "the config's " + name + " is overruled with " + value);
        }
    }

    Map<String, Object> consumer() {
        return consumer;
    }

    Map<String, Object> producer() {
        return producer;
    }

    /** If not, nobody else can have the transactional id. */
    boolean hasChosenId() {
        return hasChosenId;
    }

    String servers() {
        return text(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG);
    }

    /** How long to wait for a broker at the start. */
    Duration patience() {
        return Duration.ofMillis(number(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG));
    }

    /** How long the broker may sit on a fetch, and so on whatever is asked after it. */
    Duration fetchWait() {
        return Duration.ofMillis(number(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG));
    }

    int pollSize() {
        return number(ConsumerConfig.MAX_POLL_RECORDS_CONFIG);
    }

    /** Making the consumer has checked it. */
    private int number(String name) {
        return Integer.parseInt(text(name));
    }

    private String text(String name) {
        return String.valueOf(consumer.get(name)).strip();
    }
}
