package dev.signmill.kafka;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** All that has been polled and not committed, oldest first. For the polling thread. */
final class Backlog {
    /** Enough to keep the pipeline busy through a commit. */
    private static final int MAX_RECORDS = 32_768;

    private static final int MAX_BATCHES = 64;
    private static final int MAX_BYTES = 16 << 20;

    private final Deque<Batch> batches = new ArrayDeque<>();

    void add(Batch batch) {
        batches.add(batch);
    }

    boolean isEmpty() {
        return batches.isEmpty();
    }

    boolean isFull() {
        return batches.size() >= MAX_BATCHES
                || batches.stream().mapToLong(Batch::bytes).sum() >= MAX_BYTES
                || batches.stream().mapToInt(Batch::size).sum() >= MAX_RECORDS;
    }

    boolean isRetrying() {
        return batches.stream().anyMatch(Batch::isRetrying);
    }

    /** The answered batches at the front, after waiting this long for the first. They stay until {@link #remove}d. */
    List<Batch> answered(Duration patience) {
        List<Batch> front = new ArrayList<>();
        for (Batch batch : batches) {
            if (!batch.isAnswered(front.isEmpty() ? patience : Duration.ZERO)) {
                break;
            }
            front.add(batch);
        }
        return front;
    }

    void remove(List<Batch> committed) {
        batches.removeAll(committed);
    }

    void forget(Collection<TopicPartition> partitions) {
        batches.forEach(batch -> batch.forget(partitions));
        batches.stream().filter(batch -> batch.entries().isEmpty()).forEach(Batch::cancel);
        batches.removeIf(batch -> batch.entries().isEmpty());
    }

    /** The lowest offset in hand, for each partition that has one. */
    Map<TopicPartition, Long> firstOffsets() {
        Map<TopicPartition, Long> first = new HashMap<>();
        for (Batch batch : batches) {
            batch.entries()
                    .forEach((partition, entries) ->
                            first.putIfAbsent(partition, entries.get(0).record.offset()));
        }
        return first;
    }

    void clear() {
        batches.forEach(Batch::cancel);
        batches.clear();
    }
}
