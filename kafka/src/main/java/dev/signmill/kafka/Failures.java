package dev.signmill.kafka;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;

/** Failed commits since the last good one, and whether to go on trying. For the polling thread. */
final class Failures {
    private static final Duration GIVE_UP = Duration.ofMinutes(5);

    /** A worker that has had nothing to commit for this long starts afresh. */
    private static final Duration REMEMBERED = Duration.ofMinutes(1);

    private final boolean hasChosenId;
    private final LongSupplier clock;
    private Deadline forgotten;
    private Deadline giveUp;

    Failures(boolean hasChosenId, LongSupplier clock) {
        this.hasChosenId = hasChosenId;
        this.clock = clock;
        forgotten = Deadline.after(Duration.ZERO, clock);
        giveUp = forgotten;
    }

    /** Throws if the worker should stop. {@code continuing} is {@link #areRecent} from before the attempt, however long. */
    void add(KafkaException failure, boolean continuing) {
        if (failure instanceof InterruptException) {
            throw failure;
        }
        KafkaWorkerException.ifLasting(failure).ifPresent(lasting -> {
            throw lasting;
        });
        // The broker also fences a producer whose transaction timed out. Only an id from the config can have a rival.
        if (hasChosenId && isCausedBy(failure, ProducerFencedException.class, InvalidProducerEpochException.class)) {
            throw new KafkaWorkerException(
                    "another worker has this transactional.id, or a transaction timed out; give each worker its own id",
                    failure);
        }
        if (isCausedBy(failure, CommitFailedException.class)) {
            // The group moved on, as it does whenever a worker comes or goes.
            return;
        }
        String why = KafkaWorkerException.describe(failure);
        if (!continuing) {
            giveUp = Deadline.after(GIVE_UP, clock);
            KafkaWorker.LOG.log(Level.WARNING, "cannot commit, and will go back to the last commit: " + why);
        } else if (giveUp.hasPassed()) {
            throw new KafkaWorkerException("giving up after 5 minutes without a commit: " + why, failure);
        }
        forgotten = Deadline.after(REMEMBERED, clock);
    }

    boolean areRecent() {
        return !forgotten.hasPassed();
    }

    void clear() {
        forgotten = Deadline.after(Duration.ZERO, clock);
    }

    private static boolean isCausedBy(Throwable failure, Class<?>... types) {
        return KafkaWorkerException.causes(failure)
                .anyMatch(cause -> Stream.of(types).anyMatch(type -> type.isInstance(cause)));
    }
}
