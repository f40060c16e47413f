package dev.signmill.kafka;

import dev.signmill.pipeline.Wire;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the keys and values of one poll. Kafka's own limits count compressed bytes, so a poll could hold gigabytes. As
 * the consumer's deserializer, this stops copying when its ration is spent, and has the rest read again.
 */
final class Ration implements Deserializer<byte[]> {
    /** Enough for one record of any size, which is cut to just past the wire's limit. */
    private static final int BYTES = 2 * Wire.MAX_BYTES;

    /** Known by its identity. */
    private static final byte[] LEFT = new byte[0];

    private long remaining;

    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> poll(Consumer<byte[], byte[]> consumer, Duration time) {
        remaining = BYTES;
        ConsumerRecords<byte[], byte[]> polled = consumer.poll(time);
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> taken = new HashMap<>();
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> all = polled.records(partition);
            int whole = 0;
            while (whole < all.size()
                    && all.get(whole).key() != LEFT
                    && all.get(whole).value() != LEFT) {
                whole++;
            }
            if (whole < all.size()) {
                consumer.seek(partition, all.get(whole).offset());
            }
            if (whole > 0) {
                taken.put(partition, all.subList(0, whole));
            }
        }
        return taken;
    }

    @Override
    public byte @Nullable [] deserialize(String topic, Headers headers, @Nullable ByteBuffer data) {
        // Until it is read, a header holds on to its whole decompressed record.
        for (Header header : headers) {
            var unusedKey = header.key();
            var unusedValue = header.value();
        }
        if (data == null) {
            return null;
        }
        if (remaining <= 0) {
            return LEFT;
        }
        byte[] bytes = new byte[Math.min(data.remaining(), Wire.MAX_BYTES + 1)];
        data.duplicate().get(bytes);
        remaining -= bytes.length;
        return bytes;
    }

    @Override
    public byte @Nullable [] deserialize(String topic, byte @Nullable [] data) {
        return deserialize(topic, new RecordHeaders(), data == null ? null : ByteBuffer.wrap(data));
    }
}
