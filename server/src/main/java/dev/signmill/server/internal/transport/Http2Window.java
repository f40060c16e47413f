package dev.signmill.server.internal.transport;

import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2StreamChannel;

/**
 * A connection's window starts as small as one stream's, so one body that is not being read would stop all others on it. It
 * is widened for callers' streams only, whose number is bounded. On the connection's thread.
 */
public final class Http2Window {
    /** Twice a stream's window, as Netty renews a window only when half of it has been read. */
    private static final int ROOM = 2 * Http2CodecUtil.DEFAULT_WINDOW_SIZE;

    private Http2Window() {}

    /** Until the stream closes. */
    public static void widenFor(Http2StreamChannel stream) {
        change(stream, ROOM);
        var unused = stream.closeFuture().addListener(closed -> change(stream, -ROOM));
    }

    private static void change(Http2StreamChannel stream, int bytes) {
        Http2FrameCodec codec = stream.parent().pipeline().get(Http2FrameCodec.class);
        if (codec == null || !stream.parent().isActive()) {
            return;
        }
        Http2Connection connection = codec.connection();
        try {
            connection.local().flowController().incrementWindowSize(connection.connectionStream(), bytes);
            stream.parent().flush();
        } catch (Http2Exception e) {
            Link.of(stream).abort();
        }
    }
}
