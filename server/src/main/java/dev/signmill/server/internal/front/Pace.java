package dev.signmill.server.internal.front;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Keeps one stream's unanswered lines within an allowance. Going ahead in the pipeline's queue is not enough for a lone
 * request: behind a full stream it still waits for a core, the collector and the log. Thread-safe.
 */
public final class Pace {
    /** The allowance while nobody needs room. */
    public static final int FREE = Integer.MAX_VALUE;

    /** About 64 usual lines. */
    private static final int SLICE_BYTES = 7 << 10;

    private final IntSupplier allowance;

    // Under the monitor.
    private long unanswered;
    private Sinks.@Nullable Empty<Void> waiting;
    private long waitingSince;

    /** For the bytes, which come one buffer at a time. */
    private boolean lineHasText;

    public Pace(IntSupplier allowance) {
        this.allowance = allowance;
    }

    /** The same bytes. */
    public Flux<ByteBuffer> slow(Flux<ByteBuffer> body) {
        // The lines before a failure are answered first.
        return body.concatMapDelayError(
                bytes -> allowance.getAsInt() == FREE
                        ? Mono.just(counted(bytes))
                        : Flux.range(0, (bytes.remaining() + SLICE_BYTES - 1) / SLICE_BYTES)
                                .concatMap(
                                        number -> room().then(Mono.fromSupplier(() -> counted(slice(bytes, number))))),
                0);
    }

    private static ByteBuffer slice(ByteBuffer bytes, int number) {
        int start = bytes.position() + number * SLICE_BYTES;
        return bytes.slice(start, Math.min(SLICE_BYTES, bytes.limit() - start));
    }

    private ByteBuffer counted(ByteBuffer bytes) {
        int lines = 0;
        boolean hasText = lineHasText;
        for (int at = bytes.position(); at < bytes.limit(); at++) {
            byte next = bytes.get(at);
            if (next > ' ') {
                hasText = true;
            } else if (hasText && (next == '\n' || next == '\r')) {
                hasText = false;
                lines++;
            }
        }
        lineHasText = hasText;
        synchronized (this) {
            unanswered += lines;
        }
        return bytes;
    }

    private synchronized Mono<Void> room() {
        if (unanswered < allowance.getAsInt()) {
            return Mono.empty();
        }
        Sinks.Empty<Void> answer = Sinks.empty();
        waiting = answer;
        waitingSince = System.nanoTime();
        return answer.asMono().then(Mono.defer(this::room));
    }

    /** From the sweep. Lines are counted without decoding, so wrongly in some encodings: after a long wait the count starts anew. */
    public void recountAfter(Duration patience) {
        synchronized (this) {
            if (waiting == null || System.nanoTime() - waitingSince < patience.toNanos()) {
                return;
            }
        }
        answered(Integer.MAX_VALUE);
    }

    public void answered(int lines) {
        Sinks.Empty<Void> told;
        synchronized (this) {
            unanswered = Math.max(0, unanswered - lines);
            told = waiting;
            waiting = null;
        }
        if (told != null) {
            var unused = told.tryEmitEmpty();
        }
    }
}
