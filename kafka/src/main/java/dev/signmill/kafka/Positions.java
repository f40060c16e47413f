package dev.signmill.kafka;

import dev.signmill.kafka.Status.Reset;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Where each partition is read from. The consumer never resets an offset by itself, which it would do in silence: it
 * throws, and this class says what may be answered twice or was never answered. For the polling thread.
 */
final class Positions {
    private static final Duration ATTEMPT = Duration.ofSeconds(2);

    /** Longer than a dead worker's transaction outlives its place in the group. */
    private static final Duration USUAL_WAIT = Duration.ofSeconds(15);

    private final Consumer<?, ?> consumer;
    private final Settings settings;
    private final Status status;
    private final int resultPartitions;

    /** Assigned, with no position yet. */
    private final Set<TopicPartition> waiting = new HashSet<>();

    private Deadline overdue = Deadline.after(USUAL_WAIT);
    private boolean hasWarned;

    Positions(Consumer<?, ?> consumer, Settings settings, Status status, int resultPartitions) {
        this.consumer = consumer;
        this.settings = settings;
        this.status = status;
        this.resultPartitions = resultPartitions;
    }

    void expect(Collection<TopicPartition> assigned) {
        if (waiting.isEmpty()) {
            overdue = Deadline.after(USUAL_WAIT);
            hasWarned = false;
        }
        waiting.addAll(assigned);
    }

    /** The broker withholds an offset that is in an open transaction. This never waits, so the other partitions go on. */
    boolean areKnown() {
        waiting.retainAll(consumer.assignment());
        try {
            for (TopicPartition partition : Set.copyOf(waiting)) {
                consumer.position(partition, Duration.ZERO);
                waiting.remove(partition);
            }
        } catch (TimeoutException | InvalidOffsetException notYet) {
            if (overdue.hasPassed() && !hasWarned) {
                hasWarned = true;
                KafkaWorker.LOG.log(
                        Level.WARNING,
                        "the broker gives no offsets for " + waiting
                                + ", as when a transaction of this group is still open; waiting");
            }
        }
        return waiting.isEmpty();
    }

    /** Goes back to the first request that is not committed, given the first that was in hand. */
    void rewind(Map<TopicPartition, Long> inHand) {
        Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(inHand.keySet());
        inHand.forEach((partition, offset) -> {
            OffsetAndMetadata done = committed.get(partition);
            consumer.seek(partition, done == null ? offset : Math.max(offset, done.offset()));
        });
    }

    /**
     * Moves the partitions whose offsets are missing or outside the log, and returns their new offsets as slices to
     * commit. If the broker does not answer, a later poll throws again.
     */
    Map<TopicPartition, Slice> reset(InvalidOffsetException invalid) {
        Map<TopicPartition, Long> starts;
        try {
            starts = new HashMap<>(consumer.beginningOffsets(invalid.partitions(), ATTEMPT));
            if (invalid instanceof LogTruncationException cut) {
                cut.divergentOffsets().forEach((partition, end) -> starts.merge(partition, end.offset(), Math::max));
            }
            if (invalid instanceof OffsetOutOfRangeException outside) {
                outside.offsetOutOfRangePartitions()
                        .forEach((partition, offset) ->
                                reportOutside(partition, offset, starts.getOrDefault(partition, offset)));
            } else {
                reportMissing(starts);
            }
        } catch (TimeoutException e) {
            return Map.of();
        }
        Map<TopicPartition, Slice> slices = new HashMap<>();
        starts.forEach((partition, start) -> {
            consumer.seek(partition, start);
            slices.put(partition, Slice.upTo(new OffsetAndMetadata(start)));
        });
        return slices;
    }

    private void reportOutside(TopicPartition partition, long offset, long start) {
        if (offset < start) {
            report(
                    Reset.REMOVED,
                    "offsets " + offset + " to " + (start - 1) + " of " + partition
                            + " were removed before they were read, so any requests there get no answer",
                    start);
        } else if (offset > start) {
            report(
                    Reset.TRUNCATED,
                    partition + " has lost records from before the group's offset " + offset
                            + ", so requests may be answered again",
                    start);
        }
    }

    /**
     * A group whose offsets have expired looks just like a new one. What tells them apart is whether results were ever
     * written, which can be asked with no right to read them.
     */
    private void reportMissing(Map<TopicPartition, Long> starts) {
        if (!settings.clients().mayReset()) {
            throw refusal("group '" + settings.group() + "' is new, or its offsets for " + starts.keySet()
                    + " have expired or were deleted");
        }
        Map<TopicPartition, Long> ends = consumer.endOffsets(starts.keySet(), ATTEMPT);
        Map<TopicPartition, Long> written = consumer.endOffsets(
                starts.keySet().stream().map(this::resultsOf).collect(Collectors.toSet()), ATTEMPT);
        starts.forEach((partition, start) -> {
            boolean hasResults = written.getOrDefault(resultsOf(partition), 0L) > 0;
            if (hasResults && ends.getOrDefault(partition, start) > start) {
                report(
                        Reset.MISSING,
                        "group '" + settings.group() + "' has no offset for " + partition + ", yet "
                                + resultsOf(partition) + " has had results: if its offsets have expired or were "
                                + "deleted, old requests get answered again",
                        start);
            }
        });
    }

    private TopicPartition resultsOf(TopicPartition requests) {
        return new TopicPartition(settings.results(), requests.partition() % resultPartitions);
    }

    private void report(Reset cause, String what, long start) {
        if (!settings.clients().mayReset()) {
            throw refusal(what);
        }
        KafkaWorker.LOG.log(
                Level.WARNING,
                what + "; going on from offset " + start + " (with auto.offset.reset=none a worker stops instead)");
        status.addReset(cause);
    }

    private static KafkaWorkerException refusal(String what) {
        return new KafkaWorkerException(
                what + "; as auto.offset.reset is none, set the group's offsets with kafka-consumer-groups");
    }
}
