package dev.signmill.kafka;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Whether the broker answers. A poll cannot tell: it is just as empty when there is none. For the polling thread. */
final class Contact {
    private static final Duration ATTEMPT = Duration.ofSeconds(2);
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(2);

    private final Consumer<?, ?> consumer;
    private final Settings settings;
    private final Status status;
    private Deadline nextCheck = Deadline.after(Duration.ZERO);
    private boolean alive = true;

    Contact(Consumer<?, ?> consumer, Settings settings, Status status) {
        this.consumer = consumer;
        this.settings = settings;
        this.status = status;
    }

    /** How many partitions a topic has; 0 if the worker is stopped first. */
    int partitionsOf(String topic) {
        Duration patience = settings.clients().patience();
        for (Deadline end = Deadline.after(patience); !status.isStopping(); ) {
            try {
                int count = consumer.partitionsFor(topic, ATTEMPT).size();
                if (count == 0) {
                    throw new KafkaWorkerException("there is no topic '" + topic + "'; check its name, or create it");
                }
                return count;
            } catch (TimeoutException e) {
                if (end.hasPassed()) {
                    throw new KafkaWorkerException(
                            "cannot reach a Kafka broker at "
                                    + settings.clients().servers() + " within "
                                    + patience.toSeconds()
                                    + " s; check the address, and whether the broker wants TLS or SASL",
                            e);
                }
            }
        }
        return 0;
    }

    /** The broker has just answered. */
    void confirm() {
        alive = true;
        nextCheck = Deadline.after(TRUSTED_FOR);
    }

    /** Asks the broker, unless it was heard from lately. */
    boolean isAlive() {
        if (nextCheck.hasPassed()) {
            TopicPartition any =
                    consumer.assignment().stream().findAny().orElse(new TopicPartition(settings.requests(), 0));
            try {
                consumer.beginningOffsets(
                        Set.of(any), ATTEMPT.plus(settings.clients().fetchWait()));
                // Offsets behind an unfinished transaction keep a poll empty too.
                consumer.assignment().forEach(partition -> consumer.position(partition, ATTEMPT));
                confirm();
            } catch (TimeoutException e) {
                if (alive) {
                    KafkaWorker.LOG.log(
                            Level.WARNING,
                            "the broker does not answer, or has a transaction of this group still open; waiting");
                }
                alive = false;
                nextCheck = Deadline.after(TRUSTED_FOR);
            }
        }
        return alive;
    }
}
