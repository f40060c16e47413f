package dev.signmill.server.internal.front;

import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Reply;
import dev.signmill.server.internal.transport.Http2Window;
import dev.signmill.server.internal.transport.Link;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.concurrent.EventExecutor;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Writes one response, and gives up on a client that does not take it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Responder {
    /** The parts that are made ahead of the one being written. */
    private static final int AHEAD = 4;

    final Link link;

    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final Limits limits;

    /** The connection, or an HTTP/2 stream. */
    private final Channel channel;

    private volatile boolean writing;
    private volatile long writingSince;
    private volatile boolean bodyEnded;

    Responder(HttpServerRequest request, HttpServerResponse response, Limits limits) {
        this.request = request;
        this.response = response;
        this.limits = limits;
        channel = ((Connection) request).channel();
        link = Link.of(channel);
    }

    /** −1 if there is none. The codecs have checked it. */
    static long declaredLength(HttpServerRequest request) {
        return Long.parseLong(request.requestHeaders()
                .get(HttpHeaderNames.CONTENT_LENGTH, "-1")
                .strip());
    }

    EventExecutor thread() {
        return channel.eventLoop();
    }

    void bodyEnded() {
        bodyEnded = true;
    }

    /** For a body that is read only as fast as its answers are. */
    void expectPauses() {
        if (channel instanceof Http2StreamChannel stream) {
            Http2Window.widenFor(stream);
        }
    }

    /** A stream's head leaves before its body is asked for, and then it would be too late for this. */
    void inviteBody() {
        if (request.requestHeaders().contains(HttpHeaderNames.EXPECT, HttpHeaderValues.CONTINUE, true)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
    }

    void header(CharSequence name, CharSequence value) {
        response.responseHeaders().set(name, value);
    }

    Mono<Void> send(Reply reply, boolean isLast) {
        HttpHeaders headers = response.status(reply.status).responseHeaders();
        headers.set(HttpHeaderNames.CONTENT_TYPE, reply.type).set(HttpHeaderNames.CACHE_CONTROL, "no-store");
        if (reply.status == 401) {
            headers.set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
        }
        if (isLast && !(channel instanceof Http2StreamChannel)) {
            response.keepAlive(false);
        }
        startWriting();
        if (request.method().equals(HttpMethod.HEAD) || reply.status == 204) {
            return response.send();
        }
        if (reply.parts != null) {
            // Or nginx would hold the answers back.
            header("x-accel-buffering", "no");
            return sendParts(reply.parts);
        }
        if (reply.body.length > Limits.SMALL_BYTES) {
            headers.remove(HttpHeaderNames.TRANSFER_ENCODING).setInt(HttpHeaderNames.CONTENT_LENGTH, reply.body.length);
            return sendParts(Flux.just(reply.body));
        }
        // This is done before it is written.
        return response.sendObject(Unpooled.wrappedBuffer(reply.body)).then();
    }

    private Mono<Void> sendParts(Flux<byte[]> parts) {
        Mono<Void> written = parts.concatMap(
                        part -> {
                            startWriting();
                            return response.sendObject(new DefaultHttpContent(Unpooled.wrappedBuffer(part)))
                                    .then()
                                    .doOnSuccess(done -> writing = false);
                        },
                        AHEAD)
                .then();
        return response.sendHeaders()
                .then()
                .doOnSuccess(done -> writing = false)
                .then(written)
                .doOnSuccess(done -> startWriting())
                .onErrorResume(failure -> Mono.fromRunnable(this::cutOff).then(Mono.never()));
    }

    private void startWriting() {
        writingSince = System.nanoTime();
        writing = true;
    }

    void check() {
        if (writing && System.nanoTime() - writingSince > limits.reading.toNanos()) {
            cutOff();
        }
    }

    private void cutOff() {
        if (channel instanceof Http2StreamChannel) {
            channel.close();
        } else {
            link.abort();
        }
    }

    /**
     * Runs the task once the response is out of memory. Over HTTP/2, a client that goes on sending is told to stop; the
     * connection's guard does that for HTTP/1.1.
     */
    void afterwards(Runnable task) {
        if (!(channel instanceof Http2StreamChannel)) {
            task.run();
            return;
        }
        if (!bodyEnded && channel.isOpen()) {
            var timer = channel.eventLoop()
                    .schedule(
                            () -> channel.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.NO_ERROR)),
                            limits.linger.toNanos(),
                            TimeUnit.NANOSECONDS);
            channel.closeFuture().addListener(closed -> timer.cancel(false));
        }
        channel.closeFuture().addListener(closed -> task.run());
    }
}
