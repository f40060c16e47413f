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
    private Deadline nextCheck = Deadline.after(Duration.ZERO);
    private boolean alive = true;

    Contact(Consumer<?, ?> consumer, Settings settings) {
        this.consumer = consumer;
        this.settings = settings;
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
                // The consumer takes any offset that it looks up for the partition's end, and reckons its lag from it.
                consumer.endOffsets(Set.of(any), ATTEMPT.plus(settings.clients().fetchWait()));
                confirm();
            } catch (TimeoutException e) {
                if (alive) {
                    KafkaWorker.LOG.log(Level.WARNING, "the broker does not answer; waiting");
                }
                alive = false;
                nextCheck = Deadline.after(TRUSTED_FOR);
            }
        }
        return alive;
    }
}
