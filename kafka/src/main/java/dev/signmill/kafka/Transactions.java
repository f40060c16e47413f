package dev.signmill.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Writes results together with their requests' offsets, all or nothing. For the polling thread. */
final class Transactions implements AutoCloseable {
    private final Settings settings;

    /** Fixed for the worker's life, so that a partition's results do not move when the topic grows. */
    private final int resultPartitions;

    private @Nullable Producer<byte[], byte[]> producer;

    Transactions(Settings settings, int resultPartitions) {
        this.settings = settings;
        this.resultPartitions = resultPartitions;
    }

    /** Starts a new producer. On return the broker has settled the last one's transaction, one way or the other. */
    void restart() {
        close(Duration.ZERO);
        Producer<byte[], byte[]> next = new KafkaProducer<>(settings.clients().producer());
        producer = next;
        next.initTransactions();
    }

    /**
     * Returns the number of results. The group's generation goes along, so a worker that has lost its partitions cannot
     * commit. After an exception the outcome is unknown until a {@link #restart}.
     */
    int commit(List<Batch> batches, ConsumerGroupMetadata group) {
        Producer<byte[], byte[]> open = Objects.requireNonNull(producer);
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>();
        int count = 0;
        open.beginTransaction();
        for (Batch batch : batches) {
            for (Map.Entry<TopicPartition, Slice> part : batch.slices().entrySet()) {
                Slice slice = part.getValue();
                send(open, part.getKey().partition(), slice.entries());
                next.put(part.getKey(), slice.next());
                count += slice.entries().size();
            }
        }
        open.sendOffsetsToTransaction(next, group);
        open.commitTransaction();
        return count;
    }

    /** All of one partition's results go to one partition, which keeps their order. */
    private void send(Producer<byte[], byte[]> open, int from, List<Entry> entries) {
        Integer to = from % resultPartitions;
        for (Entry entry : entries) {
            throwIfFailed(open.send(entry.result(settings.results(), to, from)));
        }
    }

    /** Any failed send fails the commit. But one that found no broker has waited long, and so would each after it. */
    private static void throwIfFailed(Future<?> sent) {
        try {
            if (sent.isDone()) {
                sent.get();
            }
        } catch (ExecutionException e) {
            throw new KafkaException("cannot send a result", e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** Aborts an open transaction if that is quick, so that readers need not wait for its timeout. */
    @Override
    public void close() {
        close(Duration.ofSeconds(2));
    }

    private void close(Duration patience) {
        Producer<byte[], byte[]> open = producer;
        producer = null;
        if (open != null) {
            open.close(patience);
        }
    }
}
