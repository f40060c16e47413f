package dev.signmill.kafka;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** What is checked before a worker joins its group: the properties, the broker, the login, and both topics. */
final class Preflight {
    private final Admin admin;
    private final Settings settings;
    private final Status status;

    private Preflight(Admin admin, Settings settings, Status status) {
        this.admin = admin;
        this.settings = settings;
        this.status = status;
    }

    /** How many partitions the results topic has; empty if the worker is stopped first. */
    static OptionalInt check(Settings settings, Status status) {
        settings.clients().validate();
        Admin admin = Admin.create(settings.clients().admin());
        try {
            return OptionalInt.of(new Preflight(admin, settings, status).checkTopics());
        } catch (CancellationException stopped) {
            return OptionalInt.empty();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private int checkTopics() {
        TopicDescription requests = describe(settings.requests());
        TopicDescription results = describe(settings.results());
        retentionOf(settings.requests()).ifPresent(retention -> {
            retention.compactionWarning().ifPresent(Preflight::warn);
            retention.expiryWarning(brokerOf(requests)).ifPresent(Preflight::warn);
        });
        retentionOf(settings.results()).flatMap(Retention::compactionWarning).ifPresent(Preflight::warn);
        return results.partitions().size();
    }

    private TopicDescription describe(String topic) {
        try {
            return await(admin.describeTopics(List.of(topic)).allTopicNames())
                    .values()
                    .iterator()
                    .next();
        } catch (UnknownTopicOrPartitionException e) {
            throw new KafkaWorkerException("there is no topic '" + topic + "'; check its name, or create it");
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            throw new KafkaWorkerException(
                    "cannot reach a Kafka broker at " + settings.clients().servers() + " within "
                            + settings.clients().patience().toSeconds()
                            + " s; check the address, and whether the broker wants TLS or SASL",
                    e);
        }
    }

    /** A worker needs no right to see settings, so a refusal is only a warning. */
    private Optional<Retention> retentionOf(String topic) {
        try {
            return Optional.of(new Retention(topic, configOf(ConfigResource.Type.TOPIC, topic)));
        } catch (KafkaException e) {
            warn("cannot check the retention and compaction of topic '" + topic + "' ("
                    + KafkaWorkerException.describe(e) + "); allow DescribeConfigs on it");
            return Optional.empty();
        }
    }

    /** The settings of a broker that is up. Seeing them takes a right on the whole cluster, which few workers have. */
    private Optional<Config> brokerOf(TopicDescription topic) {
        try {
            return Optional.ofNullable(topic.partitions().get(0).leader())
                    .filter(leader -> !leader.isEmpty())
                    .map(leader -> configOf(ConfigResource.Type.BROKER, leader.idString()));
        } catch (KafkaException refused) {
            return Optional.empty();
        }
    }

    private Config configOf(ConfigResource.Type type, String name) {
        return await(admin.describeConfigs(List.of(new ConfigResource(type, name)))
                        .all())
                .values()
                .iterator()
                .next();
    }

    private <T> T await(Future<T> answer) {
        for (Deadline end = Deadline.after(settings.clients().patience()); !status.isStopping(); ) {
            try {
                return answer.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException notYet) {
                if (end.hasPassed()) {
                    throw new org.apache.kafka.common.errors.TimeoutException("the broker does not answer");
                }
            } catch (ExecutionException e) {
                throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e.getCause());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        throw new CancellationException();
    }

    private static void warn(String text) {
        KafkaWorker.LOG.log(Level.WARNING, text);
    }
}
