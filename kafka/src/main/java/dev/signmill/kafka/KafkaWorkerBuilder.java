package dev.signmill.kafka;

import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.internal.access.Guards;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link KafkaWorker}. The servers, both topics and the group are required. Not thread-safe. */
public final class KafkaWorkerBuilder {
    private final Pipeline pipeline;
    private final Map<String, Object> properties = new HashMap<>();
    private String servers = "";
    private String requests = "";
    private String results = "";
    private String group = "";
    private @Nullable MeterRegistry meters;

    KafkaWorkerBuilder(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** {@code HOST:PORT}, or several with commas between. By default the {@code bootstrap.servers} of the config. */
    public KafkaWorkerBuilder bootstrapServer(String servers) {
        this.servers = servers;
        return this;
    }

    /** The topic to read. Whoever may write to it can get signatures. */
    public KafkaWorkerBuilder requests(String topic) {
        requests = topic;
        return this;
    }

    /** The topic to write. Read it with {@code isolation.level=read_committed}. */
    public KafkaWorkerBuilder results(String topic) {
        results = topic;
        return this;
    }

    /** The consumer group. A new group answers every request in the topic from its start. */
    public KafkaWorkerBuilder group(String id) {
        group = id;
        return this;
    }

    /**
     * Standard client properties, such as those for TLS and SASL, for both the consumer and the producer. Those that one
     * answer each depends on are overruled, with a warning.
     */
    public KafkaWorkerBuilder config(Properties config) {
        config.stringPropertyNames().forEach(name -> properties.put(name, config.getProperty(name)));
        config.forEach((name, value) -> properties.put(name.toString(), value));
        return this;
    }

    /** Where to report, under names that start with {@code signmill.kafka.} and {@code kafka.consumer.}. */
    public KafkaWorkerBuilder meters(MeterRegistry registry) {
        meters = registry;
        return this;
    }

    /**
     * The worker, which connects when it is run.
     *
     * @throws IllegalArgumentException if a setting is missing or cannot be right, or the pipeline's guard has limits and no share
     */
    public KafkaWorker build() {
        return new KafkaWorker(settings());
    }

    Settings settings() {
        Map<String, Object> config = new HashMap<>(properties);
        if (!servers.isBlank()) {
            require(
                    servers.strip().matches("[^,]+:\\d+(\\s*,[^,]+:\\d+)*"),
                    "a bootstrap server is HOST:PORT, such as kafka:9092");
            config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
        }
        require(config.containsKey(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG), "no bootstrap server is named");
        require(!group.isBlank(), "no group is named");
        requireTopic(requests, "requests");
        requireTopic(results, "results");
        require(!requests.equals(results), "requests and results need two topics, or each result would be a request");
        if (pipeline.guard().isPresent()) {
            Guards.gateOf(pipeline.guard().get()).requireShare();
        }
        return new Settings(pipeline, requests, results, group, new ClientProperties(config, group), meters);
    }

    private static void requireTopic(String name, String role) {
        require(
                name.matches("[\\w.-]{1,249}"),
                "name one topic for the " + role + ", in up to 249 ASCII letters, digits, '.', '_' and '-'");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
