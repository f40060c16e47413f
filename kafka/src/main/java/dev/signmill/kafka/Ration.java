package dev.signmill.kafka;

import dev.signmill.pipeline.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the keys, values and headers of one poll. Kafka's own limits count compressed bytes, so a poll could hold
 * gigabytes. As the consumer's deserializer, this refuses a record once its ration is spent. The consumer then returns
 * the records before that one, and begins its next poll with it. For the polling thread.
 */
final class Ration implements Deserializer<byte[]> {
    private static final int BYTES = 8 << 20;

    private long remaining = BYTES;

    /** A record's key and value come with the same headers, which is how a new record is known. */
    private @Nullable Headers current;

    Map<TopicPartition, Slice> poll(Consumer<byte[], byte[]> consumer, Duration time) {
        remaining = BYTES;
        ConsumerRecords<byte[], byte[]> polled = consumer.poll(time);
        current = null;
        Map<TopicPartition, Slice> taken = new HashMap<>();
        polled.nextOffsets().forEach((partition, next) -> taken.put(partition, Slice.upTo(next)));
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            if (!records.isEmpty()) {
                taken.put(partition, slice(records, polled.nextOffsets().get(partition)));
            }
        }
        return taken;
    }

    /** An interceptor from the config may have dropped the next offset. */
    private static Slice slice(List<ConsumerRecord<byte[], byte[]>> records, @Nullable OffsetAndMetadata next) {
        List<Entry> entries = new ArrayList<>(records.size());
        for (ConsumerRecord<byte[], byte[]> record : records) {
            entries.add(new Entry(record));
        }
        ConsumerRecord<?, ?> last = records.get(records.size() - 1);
        return new Slice(
                entries, next == null ? new OffsetAndMetadata(last.offset() + 1, last.leaderEpoch(), "") : next);
    }

    /** What is too long is cut to just past the wire's limit, where it is still refused. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public byte @Nullable [] deserialize(String topic, Headers headers, @Nullable ByteBuffer data) {
        if (headers != current) {
            if (remaining <= 0) {
                throw new SerializationException("this poll is full, and the record is left for the next");
            }
            current = headers;
            remaining -= Entry.sizeOf(headers.toArray());
        }
        if (data == null) {
            return null;
        }
        byte[] bytes = new byte[Math.min(data.remaining(), Wire.MAX_BYTES + 1)];
        data.get(data.position(), bytes);
        remaining -= bytes.length;
        return bytes;
    }

    @Override
    public byte @Nullable [] deserialize(String topic, byte @Nullable [] data) {
        return deserialize(topic, new RecordHeaders(), data == null ? null : ByteBuffer.wrap(data));
    }
}
