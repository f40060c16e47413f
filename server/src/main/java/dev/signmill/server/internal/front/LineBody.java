package dev.signmill.server.internal.front;

import dev.signmill.pipeline.ErrorCode;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.netty.http.server.HttpServerRequest;

/** A body of lines, read as it is asked for. For its whole life it holds the memory of its longest line. */
final class LineBody {
    private final Shares shares;
    private final Limits limits;
    private final Sinks.Empty<Void> stopped = Sinks.empty();
    private final AtomicReference<@Nullable Refused> reason = new AtomicReference<>();

    /** The bytes since the last line end. */
    private long unfinished;

    LineBody(Shares shares, Limits limits) {
        this.shares = shares;
        this.limits = limits;
    }

    /** {@code onBytes} runs before each buffer is handed on, and may throw a {@link Refused}. */
    Flux<ByteBuffer> read(HttpServerRequest request, Runnable onBytes) {
        return request.receive()
                .asByteArray()
                .onErrorResume(broken -> Mono.fromRunnable(() -> stop(Body.cutShort())))
                .takeUntilOther(stopped.asMono())
                .takeWhile(bytes -> admits(bytes, onBytes))
                .map(ByteBuffer::wrap)
                .concatWith(Mono.defer(() -> {
                    Refused refusal = reason.get();
                    return refusal == null ? Mono.empty() : Mono.error(refusal);
                }));
    }

    /** From any thread. The first reason counts. */
    void stop(Refused refusal) {
        if (reason.compareAndSet(null, refusal)) {
            var unused = stopped.tryEmitEmpty();
        }
    }

    private boolean admits(byte[] bytes, Runnable onBytes) {
        try {
            onBytes.run();
            measure(bytes);
            return true;
        } catch (Refused refusal) {
            stop(refusal);
            return false;
        }
    }

    private void measure(byte[] bytes) {
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
            end--;
        }
        unfinished = end == 0 ? unfinished + bytes.length : bytes.length - end;
        if (unfinished > limits.endlessLineBytes) {
            throw new Refused(ErrorCode.TOO_LARGE, "a line has no end; send one JSON object a line");
        }
        shares.holdBytes(Math.min(unfinished, Limits.BODY_BYTES));
    }
}
