package dev.signmill.kafka;

import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.Wire;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** One request record on its way to its result record. One thread at a time. */
final class Entry {
    /** On each result: its request's partition and offset, as {@code 3:1207}. */
    static final String ORIGIN = "signmill-request";

    /** The most of a key and headers that is copied. A result that no topic would take would block its partition. */
    private static final int MAX_ENVELOPE = 64 << 10;

    /** Counted for each header, so that a great many empty ones are not free. */
    private static final int HEADER_OVERHEAD = 16;

    final ConsumerRecord<byte[], byte[]> record;
    private final long envelope;
    private byte @Nullable [] answer;

    Entry(ConsumerRecord<byte[], byte[]> record) {
        this.record = record;
        long size = length(record.key());
        for (Header header : record.headers()) {
            size += HEADER_OVERHEAD + utf8Length(header.key()) + length(header.value());
        }
        envelope = size;
    }

    long size() {
        return envelope + length(record.value());
    }

    Request request() {
        if (length(record.value()) == 0) {
            return Request.refused(ErrorCode.BAD_REQUEST, "the record has no value; it must be one JSON object");
        }
        Request request = Wire.decode(record.value());
        return envelope <= MAX_ENVELOPE
                ? request
                : Request.refused(
                                ErrorCode.TOO_LARGE,
                                "a record's key and headers hold at most 64 KiB together, so this result has neither")
                        .withId(request.id());
    }

    boolean isAnswered() {
        return answer != null;
    }

    void answer(Result result) {
        answer = Wire.encode(result);
    }

    /** All of one partition's results go to one partition, which keeps their order. */
    ProducerRecord<byte[], byte[]> resultIn(String topic, int partitions) {
        boolean fits = envelope <= MAX_ENVELOPE;
        Headers headers = fits ? new RecordHeaders(record.headers().toArray()) : new RecordHeaders();
        headers.remove(ORIGIN)
                .add(ORIGIN, (record.partition() + ":" + record.offset()).getBytes(StandardCharsets.US_ASCII));
        return new ProducerRecord<>(
                topic,
                record.partition() % partitions,
                fits ? record.key() : null,
                Objects.requireNonNull(answer),
                headers);
    }

    private static int utf8Length(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
