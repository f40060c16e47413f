package dev.signmill.kafka;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The clients' properties: our defaults, then the user's, then what one answer each depends on. They hold secrets. */
final class ClientProperties {
    private static final int PATIENCE_MILLIS = 15_000;

    /** A killed worker keeps its partitions for this long. */
    private static final int SESSION_MILLIS = 10_000;

    /** A worker hears of a rebalance with its next heartbeat, and moving a partition takes two rebalances. */
    private static final int HEARTBEAT_MILLIS = 500;

    /** A killed worker's open transaction holds its partitions for this long, and until the broker next looks: every 10 s. */
    private static final int TRANSACTION_MILLIS = 4_000;

    /** A worker with an id from the config exits when a transaction times out, so it gets longer. */
    private static final int CHOSEN_ID_TRANSACTION_MILLIS = 10_000;

    /** The system then sizes a socket's buffer. Kafka's 64 KiB take a wake-up for every few hundred records. */
    private static final int SYSTEM_BUFFER = -1;

    private final Map<String, Object> consumer = new HashMap<>(Map.of(
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
            "earliest",
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            4096,
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            100,
            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
            8 << 20,
            ConsumerConfig.RECEIVE_BUFFER_CONFIG,
            SYSTEM_BUFFER,
            ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
            PATIENCE_MILLIS));
    private final Map<String, Object> producer = new HashMap<>(Map.of(
            ProducerConfig.SEND_BUFFER_CONFIG,
            SYSTEM_BUFFER,
            // Only full batches leave before the commit, which sends the rest at once.
            ProducerConfig.LINGER_MS_CONFIG,
            100,
            ProducerConfig.MAX_BLOCK_MS_CONFIG,
            PATIENCE_MILLIS,
            ProducerConfig.BATCH_SIZE_CONFIG,
            128 << 10,
            // The broker turns a transaction away while it finishes the one before.
            ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
            10));
    private final boolean hasChosenId;
    private final boolean mayReset;

    ClientProperties(Map<String, Object> given, String group) {
        hasChosenId = given.containsKey(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        producer.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "signmill-" + group + "-" + UUID.randomUUID());
        producer.put(
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                hasChosenId ? CHOSEN_ID_TRANSACTION_MILLIS : TRANSACTION_MILLIS);
        // Under the newer group protocol the broker sets these, and a client may not.
        if (!String.valueOf(given.get(ConsumerConfig.GROUP_PROTOCOL_CONFIG))
                .strip()
                .equalsIgnoreCase("consumer")) {
            consumer.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS);
            consumer.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, HEARTBEAT_MILLIS);
            consumer.put(
                    ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, CooperativeStickyAssignor.class.getName());
        }
        // The producer refuses a delivery timeout that leaves no room for the wait.
        if (given.containsKey(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG)) {
            producer.remove(ProducerConfig.LINGER_MS_CONFIG);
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
        mayReset = text(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG).equalsIgnoreCase("earliest");
        // Positions does it, aloud.
        consumer.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        consumer.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
        consumer.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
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

    /** The consumer's way to the broker. Its patience is left out, since this client refuses one below its request timeout. */
    Map<String, Object> admin() {
        Map<String, Object> admin = new HashMap<>();
        consumer.forEach((name, value) ->
                putUnlessTheOthers(admin, name, value, AdminClientConfig.configNames(), ConsumerConfig.configNames()));
        admin.remove(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG);
        return admin;
    }

    /** Throws Kafka's own complaint about a value, with no client made. */
    void validate() {
        var unusedConsumer = new ConsumerConfig(consumer);
        var unusedProducer = new ProducerConfig(producer);
    }

    /** Whether a partition whose offset is missing, or outside its log, is read from its start. */
    boolean mayReset() {
        return mayReset;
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

    /** {@link #validate} has checked it. */
    private int number(String name) {
        return Integer.parseInt(text(name));
    }

    private String text(String name) {
        return String.valueOf(consumer.get(name)).strip();
    }
}
