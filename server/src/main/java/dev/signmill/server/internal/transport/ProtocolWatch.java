package dev.signmill.server.internal.transport;

import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.threads.Log;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.security.cert.CertificateException;
import org.jspecify.annotations.Nullable;

/** Stands before the codec, which is not known until the first bytes. On HTTP/1.1 it adds the guard; on HTTP/2 it gives up its place. */
final class ProtocolWatch extends ChannelInboundHandlerAdapter {
    private final Http1Guard guard;
    private @Nullable ChannelHandlerContext codec;
    private @Nullable ChannelHandlerContext guarding;

    ProtocolWatch(Http1Guard guard) {
        this.guard = guard;
    }

    /** Netty would log each failed handshake with its stack, and perhaps with bytes that were meant to be secret. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (!(event instanceof SslHandshakeCompletionEvent handshake) || handshake.isSuccess()) {
            context.fireUserEventTriggered(event);
            return;
        }
        for (Throwable cause = handshake.cause(); cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                Log.warnRarely("a client certificate was refused: it has expired, or is not from the client CA");
                break;
            }
        }
        var unused = context.close();
    }

    /** A broken socket or TLS record is the client's affair. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException || cause instanceof DecoderException) {
            var unused = context.close();
        } else {
            context.fireExceptionCaught(cause);
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        ChannelPipeline pipeline = context.pipeline();
        if (codec == null) {
            pipeline.addLast(new Http2Errors());
            codec = pipeline.context(HttpServerCodec.class);
            if (codec != null) {
                guarding = pipeline.addAfter(codec.name(), null, guard).context(guard);
            }
        }
        context.fireChannelRead(bytes);
        if (codec != null && guarding != null && !codec.isRemoved()) {
            guard.afterBytes(guarding);
        } else if (!context.isRemoved()) {
            // Or each of the answers that are ready together would be a system call of its own.
            pipeline.replace(this, null, new FlushConsolidationHandler(Limits.HTTP2_STREAMS, true));
            if (guarding != null && !guarding.isRemoved()) {
                pipeline.remove(guard);
            }
        }
    }
}
