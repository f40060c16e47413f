package dev.signmill.server.internal.transport;

import dev.signmill.server.internal.limits.Limits;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.AttributeKey;
import java.security.cert.X509Certificate;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** One TCP connection. Its fields are written on its own thread; the sweep reads the volatile ones. */
public final class Link {
    private static final AttributeKey<Link> KEY = AttributeKey.valueOf(Link.class.getName());

    final Channel channel;

    /** The first caller that it showed. */
    volatile @Nullable String caller;

    private final Limits limits;
    private final AtomicInteger requests = new AtomicInteger();
    private volatile long idleSince = System.nanoTime();
    private volatile long lingeringSince;
    private volatile boolean lingers;
    private volatile boolean closing;
    private boolean certificateRead;
    private @Nullable X509Certificate certificate;

    Link(Channel channel, Limits limits) {
        this.channel = channel;
        this.limits = limits;
        channel.attr(KEY).set(this);
    }

    /** Of a connection's channel, or of an HTTP/2 stream's. */
    public static Link of(Channel channel) {
        Channel socket = channel instanceof Http2StreamChannel ? channel.parent() : channel;
        return Objects.requireNonNull(socket.attr(KEY).get());
    }

    /** The client's, if it showed one. */
    public @Nullable X509Certificate certificate() {
        if (!certificateRead) {
            certificateRead = true;
            SslHandler tls = channel.pipeline().get(SslHandler.class);
            try {
                certificate = tls == null
                        ? null
                        : (X509Certificate) tls.engine().getSession().getPeerCertificates()[0];
            } catch (SSLPeerUnverifiedException none) {
                certificate = null;
            }
        }
        return certificate;
    }

    public void requestBegan() {
        requests.incrementAndGet();
    }

    public void requestEnded() {
        idleSince = System.nanoTime();
        requests.decrementAndGet();
    }

    public int openRequests() {
        return requests.get();
    }

    /** The client is still sending what has been answered, so closing now could destroy that answer. */
    void linger() {
        lingeringSince = System.nanoTime();
        lingers = true;
    }

    boolean isLingering() {
        return lingers && System.nanoTime() - lingeringSince < limits.linger.toNanos();
    }

    /** Whether it has lingered, or been idle, for long enough. */
    boolean isOverdue(long now) {
        if (lingers) {
            return !isLingering();
        }
        return requests.get() == 0
                && now - idleSince > (caller == null ? limits.sending : limits.idleConnection).toNanos();
    }

    /** With HTTP/2's and TLS's farewells, if the client takes them in time. */
    public void close() {
        if (!closing) {
            closing = true;
            var unused = channel.close();
            var timer = channel.eventLoop().schedule(this::abort, limits.linger.toNanos(), TimeUnit.NANOSECONDS);
            var unusedToo = channel.closeFuture().addListener(closed -> timer.cancel(false));
        }
    }

    public void abort() {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        var unused = first == null ? channel.close() : first.close();
    }
}
