package dev.signmill.kafka;

import dev.signmill.pipeline.Pipeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** All that has been polled and not committed, oldest first. For the polling thread. */
final class Backlog {
    /** Half of it keeps the pipeline busy while the other half is committed. */
    private static final int MAX_RECORDS = 32_768;

    private static final int MAX_BATCHES = 64;
    private static final int MAX_BYTES = 16 << 20;

    /** The pipeline shares itself fairly, so batches that all ran at once would all end at once, and leave it idle. */
    private static final int RUNNING_RECORDS = 8_192;

    /** With this many still to answer, a worker is behind, and makes fewer and larger transactions. */
    private static final int BEHIND = 4_096;

    private static final Duration BETWEEN_COMMITS_WHEN_BEHIND = Duration.ofMillis(200);

    private final Pipeline pipeline;
    private final List<Batch> batches = new ArrayList<>();
    private Deadline nextCommit = Deadline.after(Duration.ZERO);

    Backlog(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** Has the slices answered in the background, and returns how many requests they hold. */
    int add(Map<TopicPartition, Slice> slices) {
        if (slices.isEmpty()) {
            return 0;
        }
        Batch batch = new Batch(slices, pipeline, toWaitFor());
        batches.add(batch);
        return batch.size();
    }

    private @Nullable Batch toWaitFor() {
        int ahead = 0;
        for (int i = batches.size() - 1; i >= 0; i--) {
            ahead += batches.get(i).size();
            if (ahead >= RUNNING_RECORDS) {
                return batches.get(i);
            }
        }
        return null;
    }

    boolean isEmpty() {
        return batches.isEmpty();
    }

    int records() {
        return recordsIn(batches);
    }

    boolean isFull() {
        return batches.size() >= MAX_BATCHES
                || batches.stream().mapToLong(Batch::bytes).sum() >= MAX_BYTES
                || records() >= MAX_RECORDS;
    }

    boolean isRetrying() {
        return batches.stream().anyMatch(Batch::isRetrying);
    }

    /** The answered batches at the front, if it is time to commit them. Waits this long at most; they stay until {@link #remove}d. */
    List<Batch> due(Duration patience) {
        List<Batch> front = answered();
        if (!isDue(front)
                && front.size() < batches.size()
                && batches.get(front.size()).isAnswered(patience)) {
            front = answered();
        }
        return isDue(front) ? front : List.of();
    }

    private List<Batch> answered() {
        return batches.stream().takeWhile(Batch::isAnswered).toList();
    }

    private boolean isDue(List<Batch> front) {
        int answered = recordsIn(front);
        return !front.isEmpty()
                && (records() - answered < BEHIND || answered >= MAX_RECORDS / 2 || nextCommit.hasPassed());
    }

    private static int recordsIn(List<Batch> some) {
        return some.stream().mapToInt(Batch::size).sum();
    }

    void remove(List<Batch> committed) {
        batches.removeAll(committed);
        nextCommit = Deadline.after(BETWEEN_COMMITS_WHEN_BEHIND);
    }

    void forget(Collection<TopicPartition> partitions) {
        batches.forEach(batch -> batch.forget(partitions));
        batches.stream().filter(batch -> batch.slices().isEmpty()).forEach(Batch::cancel);
        batches.removeIf(batch -> batch.slices().isEmpty());
    }

    /** The offset of the first request in hand, for each partition that has one. */
    Map<TopicPartition, Long> firstOffsets() {
        Map<TopicPartition, Long> first = new HashMap<>();
        for (Batch batch : batches) {
            batch.slices().forEach((partition, slice) -> {
                if (!slice.entries().isEmpty()) {
                    first.putIfAbsent(partition, slice.entries().get(0).offset);
                }
            });
        }
        return first;
    }

    /** Their partitions are about to be read again. The others are not, so their offsets stay to be committed. */
    void dropRequests() {
        Map<TopicPartition, Slice> bare = new HashMap<>();
        batches.forEach(batch -> bare.putAll(batch.slices()));
        bare.keySet().removeAll(firstOffsets().keySet());
        clear();
        add(bare);
    }

    void clear() {
        // The youngest first, or each would start as the one that it waits for ends.
        for (int i = batches.size() - 1; i >= 0; i--) {
            batches.remove(i).cancel();
        }
    }
}
