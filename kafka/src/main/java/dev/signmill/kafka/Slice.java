package dev.signmill.kafka;

import java.util.List;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * A stretch of one partition: its requests in order, and the offset to commit with their results. That offset is also
 * past any transaction markers and aborted records, so a slice may have no requests at all.
 */
record Slice(List<Entry> entries, OffsetAndMetadata next) {
    static Slice upTo(OffsetAndMetadata next) {
        return new Slice(List.of(), next);
    }
}
