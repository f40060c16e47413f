package dev.signmill.server.internal.transport;

import dev.signmill.server.internal.limits.Limits;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;
import reactor.netty.resources.LoopResources;

/** The listening socket and its threads: HTTP/1.1, and HTTP/2 by ALPN or prior knowledge. */
public final class Listener implements AutoCloseable {
    private final LoopResources loops =
            LoopResources.create("signmill-http", 1, Runtime.getRuntime().availableProcessors(), true);
    private final Limits limits;
    private final Links links;
    private final DisposableServer server;

    /** Throws {@code UncheckedIOException} if the address cannot be had. */
    @SuppressWarnings(
            "deprecation") // maxChunkSize has no successor, and its default would cut a stream's batches short.
    public Listener(
            InetSocketAddress address,
            @Nullable SslContext tls,
            Limits limits,
            Links links,
            BiFunction<HttpServerRequest, HttpServerResponse, Mono<Void>> front) {
        this.limits = limits;
        this.links = links;
        HttpServer settings = HttpServer.create()
                .runOn(loops, false)
                .bindAddress(() -> address)
                .option(ChannelOption.SO_BACKLOG, limits.strangers)
                .protocol(HttpProtocol.HTTP11, tls == null ? HttpProtocol.H2C : HttpProtocol.H2)
                .httpRequestDecoder(decoder -> decoder.maxInitialLineLength(Limits.REQUEST_LINE_BYTES)
                        .maxHeaderSize(Limits.HEADER_BYTES)
                        .maxChunkSize(32 << 10))
                .maxPipelineDepth(Limits.PIPELINED)
                .http2Settings(http2 -> http2.maxConcurrentStreams(Limits.HTTP2_STREAMS)
                        .maxHeaderListSize(Limits.HEADER_BYTES)
                        .maxDecodedRstFramesPerWindow(Limits.HTTP2_CANCELS, Limits.HTTP2_CANCEL_SECONDS))
                .doOnChannelInit((observer, channel, peer) -> admit(channel))
                .handle(front);
        if (tls != null) {
            settings = settings.secure(spec -> spec.sslContext(tls).handshakeTimeout(limits.sending));
        }
        try {
            server = settings.bindNow();
        } catch (ChannelBindException e) {
            stopThreads();
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new UncheckedIOException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + cause.getMessage(),
                    new IOException(e));
        }
    }

    private void admit(Channel channel) {
        ProtocolWatch watch = new ProtocolWatch(new Http1Guard(links.open(channel), limits));
        ChannelPipeline pipeline = channel.pipeline();
        var tls = pipeline.context(SslHandler.class);
        if (tls == null) {
            pipeline.addFirst(watch);
        } else {
            pipeline.addAfter(tls.name(), null, watch);
        }
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) server.address();
    }

    @Override
    public void close() {
        server.channel().close().awaitUninterruptibly();
        links.closeAll();
        stopThreads();
    }

    /** Reactor's own {@code block} throws on a thread that has been interrupted, or is one of its own. */
    private void stopThreads() {
        loops.disposeLater(Duration.ZERO, Duration.ofSeconds(1)).toFuture().join();
    }
}
