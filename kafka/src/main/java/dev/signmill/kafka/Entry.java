package dev.signmill.kafka;

import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.pipeline.Wire;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** One request record on its way to its result record. It keeps only what the result needs. One thread at a time. */
final class Entry {
    /** On each result: its request's partition and offset, as {@code 3:1207}. */
    static final String ORIGIN = "signmill-request";

    /** The most of a key and headers that is copied. A result that no topic would take would block its partition. */
    private static final int MAX_ENVELOPE = 64 << 10;

    /** Counted for each header, so that a great many empty ones are not free. */
    private static final int HEADER_OVERHEAD = 16;

    private static final Header[] NO_HEADERS = {};

    final long offset;

    /** Of the record as it came, in bytes. */
    final long size;

    private final boolean fits;
    private final byte @Nullable [] key;
    private final Header[] headers;

    /** The request, and then its answer. */
    private byte @Nullable [] value;

    private boolean answered;

    Entry(ConsumerRecord<byte[], byte[]> record) {
        Header[] sent = record.headers().toArray();
        long envelope = length(record.key()) + sizeOf(sent);
        offset = record.offset();
        value = record.value();
        size = envelope + length(value);
        fits = envelope <= MAX_ENVELOPE;
        key = fits ? record.key() : null;
        headers = fits ? sent : NO_HEADERS;
    }

    /** This reads each header, which until then holds on to its whole decompressed record. */
    static long sizeOf(Header[] headers) {
        long size = 0;
        for (Header header : headers) {
            size += HEADER_OVERHEAD + header.key().getBytes(StandardCharsets.UTF_8).length + length(header.value());
        }
        return size;
    }

    Request request() {
        if (value == null || value.length == 0) {
            return Request.refused(ErrorCode.BAD_REQUEST, "the record has no value; it must be one JSON object");
        }
        Request request = Wire.decode(value);
        return fits
                ? request
                : Request.refused(
                                ErrorCode.TOO_LARGE,
                                "a record's key and headers hold at most 64 KiB together, so this result has neither")
                        .withId(request.id());
    }

    boolean isAnswered() {
        return answered;
    }

    void answer(Result result) {
        value = Wire.encode(result);
        answered = true;
    }

    /** Its result for a partition of the results topic, given the partition that it came from. */
    ProducerRecord<byte[], byte[]> result(String topic, Integer partition, int from) {
        if (!answered) {
            throw new KafkaWorkerException("the pipeline left a request without an answer");
        }
        Headers copied = new RecordHeaders();
        for (Header header : headers) {
            if (!header.key().equals(ORIGIN)) {
                copied.add(header);
            }
        }
        copied.add(ORIGIN, (from + ":" + offset).getBytes(StandardCharsets.ISO_8859_1));
        return new ProducerRecord<>(topic, partition, key, value, copied);
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
