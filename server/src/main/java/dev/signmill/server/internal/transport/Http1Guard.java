package dev.signmill.server.internal.transport;

import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import dev.signmill.server.internal.reply.Reply;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What HTTP/1.1 needs beyond Reactor Netty, which would buffer pipelined requests and drain a refused body without end,
 * and log what it cannot parse. It stands behind the codec, and lets one request through at a time. On the connection's thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
final class Http1Guard extends ChannelDuplexHandler {
    /** A refused body up to this length is read and dropped, to keep the connection. */
    private static final int DRAINED_BYTES = 64 << 10;

    private final Link link;
    private final Limits limits;

    /** Later requests. Reading stops while there are any, so they are at most one read's worth. */
    private final Queue<HttpObject> waiting = new ArrayDeque<>();

    private boolean decoded;
    private boolean paused;
    private boolean receiving;
    private boolean answering;
    private boolean drainsBody;
    private boolean closesAfterAnswer;

    /** All that still comes is dropped. */
    private boolean over;

    private volatile @Nullable Future<?> headTimer;

    Http1Guard(Link link, Limits limits) {
        this.link = link;
        this.limits = limits;
    }

    /** Whether a head has begun, whose own timer will answer it. */
    static boolean awaitsHead(Channel channel) {
        Http1Guard guard = channel.pipeline().get(Http1Guard.class);
        return guard != null && guard.headTimer != null;
    }

    /** After the codec has had some bytes. If they made nothing, a head has begun; more of them do not put its time off. */
    void afterBytes(ChannelHandlerContext context) {
        boolean began = !decoded && !receiving && !answering && !over && waiting.isEmpty();
        decoded = false;
        if (began && headTimer == null) {
            Refused late = Refused.timeout("the request's head took more than " + limits.sending.toSeconds() + " s");
            headTimer = context.executor()
                    .schedule(() -> refuse(context, late), limits.sending.toNanos(), TimeUnit.NANOSECONDS);
        }
    }

    private void stopHeadTimer() {
        Future<?> timer = headTimer;
        if (timer != null) {
            timer.cancel(false);
            headTimer = null;
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        decoded = true;
        if (!(message instanceof HttpObject part)) {
            context.fireChannelRead(message);
        } else if (!over && (!waiting.isEmpty() || (part instanceof HttpRequest && answering))) {
            waiting.add(part);
            pause(context);
        } else {
            pass(context, part);
        }
    }

    private void pass(ChannelHandlerContext context, HttpObject part) {
        if (over || part.decoderResult().isFailure()) {
            ReferenceCountUtil.release(part);
            if (!over) {
                refuse(context, unreadable(part.decoderResult().cause()));
            } else if (part instanceof LastHttpContent && receiving) {
                receiving = false;
                link.close();
            }
            return;
        }
        if (part instanceof HttpRequest request) {
            stopHeadTimer();
            receiving = true;
            answering = true;
            drainsBody = !HttpUtil.isTransferEncodingChunked(request)
                    && !HttpUtil.is100ContinueExpected(request)
                    && HttpUtil.getContentLength(request, 0L) <= DRAINED_BYTES;
            // An upgrade to h2c would have to buffer the body. Clients that offer one go on without it.
            request.headers().remove(HttpHeaderNames.UPGRADE);
        }
        receiving &= !(part instanceof LastHttpContent);
        context.fireChannelRead(part);
    }

    private static Refused unreadable(Throwable cause) {
        if (cause instanceof TooLongHttpLineException) {
            return new Refused(414, "too_large", "the request line is over " + Limits.REQUEST_LINE_BYTES + " bytes");
        }
        return cause instanceof TooLongHttpHeaderException
                ? new Refused(431, "too_large", "the headers are over " + Limits.HEADER_BYTES + " bytes")
                : Refused.bad("this is not well-formed HTTP/1.1; check http:// against https://, and the headers");
    }

    /** In the middle of a request there is no place for an answer. */
    private void refuse(ChannelHandlerContext context, Refused refusal) {
        stopHeadTimer();
        if (answering || receiving) {
            over = true;
            link.close();
            return;
        }
        FullHttpResponse response = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.valueOf(refusal.status),
                Unpooled.wrappedBuffer(refusal.line()));
        response.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, Reply.JSON)
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE)
                .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
        context.writeAndFlush(response);
        linger(context);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof HttpResponse response) {
            if (response.status().code() < 200) {
                context.write(message, promise);
                return;
            }
            drainsBody &= HttpUtil.isKeepAlive(response);
            closesAfterAnswer = receiving && !drainsBody && !HttpUtil.isTransferEncodingChunked(response);
            if (closesAfterAnswer) {
                response.headers().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
            }
        }
        if (message instanceof LastHttpContent) {
            context.write(message, promise.unvoid().addListener(written -> answered(context)));
        } else {
            context.write(message, promise);
        }
    }

    private void answered(ChannelHandlerContext context) {
        answering = false;
        if (receiving && !drainsBody) {
            linger(context);
        } else if (closesAfterAnswer) {
            over = true;
            context.executor().execute(link::close);
        } else if (!waiting.isEmpty()) {
            // After Reactor Netty's own listeners have ended the request.
            context.executor().execute(() -> resume(context));
        }
    }

    private void linger(ChannelHandlerContext context) {
        over = true;
        paused = false;
        link.linger();
        context.channel().config().setAutoRead(true);
    }

    /** Reactor Netty closes at once after {@code Connection: close}, whatever is unread. */
    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (over && receiving && link.isLingering()) {
            context.channel().closeFuture().addListener(closed -> promise.trySuccess());
        } else {
            context.close(promise);
        }
    }

    private void pause(ChannelHandlerContext context) {
        paused = true;
        context.channel().config().setAutoRead(false);
    }

    private void resume(ChannelHandlerContext context) {
        paused = false;
        while (!waiting.isEmpty() && !(waiting.peek() instanceof HttpRequest && answering)) {
            pass(context, waiting.remove());
        }
        if (waiting.isEmpty()) {
            context.read();
        } else {
            pause(context);
        }
        context.fireChannelReadComplete();
    }

    @Override
    public void read(ChannelHandlerContext context) {
        if (paused) {
            pause(context);
        } else {
            context.read();
        }
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        stopHeadTimer();
        waiting.forEach(ReferenceCountUtil::release);
        waiting.clear();
    }
}
