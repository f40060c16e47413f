package dev.signmill.server.internal.front;

import dev.signmill.pipeline.ErrorCode;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.netty.http.server.HttpServerRequest;

/** Gathers a body that is not a stream, within the limit and the caller's share. It grows only as bytes come. */
final class Body {
    private final MonoSink<byte[]> sink;
    private final Shares shares;
    private byte[] bytes = {};
    private int length;
    private boolean over;

    private Body(MonoSink<byte[]> sink, Shares shares) {
        this.sink = sink;
        this.shares = shares;
    }

    /** {@code onStart} gets the means to cut it short. */
    static Mono<byte[]> read(HttpServerRequest request, Shares shares, Consumer<Consumer<Refused>> onStart) {
        return Mono.create(sink -> {
            Body body = new Body(sink, shares);
            onStart.accept(body::fail);
            var unused = request.receive().subscribe(body::add, broken -> body.fail(cutShort()), body::finish);
        });
    }

    static Refused tooLarge() {
        return new Refused(
                ErrorCode.TOO_LARGE,
                "a body holds at most " + (Limits.BODY_BYTES >> 20)
                        + " MiB; send many requests to /v1/requests as application/x-ndjson");
    }

    static Refused cutShort() {
        return Refused.bad("the body was cut short");
    }

    private synchronized void add(ByteBuf part) {
        int total = length + part.readableBytes();
        if (over) {
            return;
        }
        try {
            if (total > Limits.BODY_BYTES) {
                throw tooLarge();
            }
            shares.holdBytes(total);
        } catch (Refused refusal) {
            fail(refusal);
            return;
        }
        if (total > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(total, Math.min(2 * length, Limits.BODY_BYTES)));
        }
        part.getBytes(part.readerIndex(), bytes, length, total - length);
        length = total;
    }

    private synchronized void fail(Refused refusal) {
        if (!over) {
            over = true;
            bytes = new byte[0];
            shares.dropBytes();
            sink.error(refusal);
        }
    }

    private synchronized void finish() {
        if (!over) {
            over = true;
            sink.success(length == bytes.length ? bytes : Arrays.copyOf(bytes, length));
        }
    }
}
