package dev.signmill.pipeline.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * A publisher's buffers, as a stream that never waits: with nothing to give, it throws {@link NotYet}, after which a
 * {@link LineReader} can be asked again. One thread at a time reads, and one at a time {@linkplain #ask asks}.
 */
public final class ArrivingBytes extends InputStream implements CoreSubscriber<ByteBuffer> {
    /** Enough of a network's small buffers to fill a batch. */
    private static final int AHEAD = 16;

    /** No bytes have come. */
    public static final class NotYet extends IOException {
        private static final long serialVersionUID = 1L;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    /** The publisher's own error is the cause. It comes after all the bytes before it. */
    public static final class SourceFailed extends IOException {
        private static final long serialVersionUID = 1L;

        SourceFailed(Throwable cause) {
            super(cause);
        }
    }

    private final Publisher<? extends ByteBuffer> publisher;
    private final Queue<ByteBuffer> buffers = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unasked = new AtomicInteger(AHEAD);
    private volatile Runnable onArrival = () -> {};
    private volatile Runnable onRoom = () -> {};
    private volatile @Nullable Subscription source;
    private volatile @Nullable Throwable error;
    private volatile boolean ended;
    private volatile boolean closed;

    public ArrivingBytes(Publisher<? extends ByteBuffer> publisher) {
        this.publisher = publisher;
    }

    /** Subscribes. {@code arrival} says that reading is worth trying, and {@code room} that asking is. */
    public void start(Runnable arrival, Runnable room) {
        onArrival = arrival;
        onRoom = room;
        Flux.from(publisher).subscribe(this);
    }

    /** Not on the reading thread, as the publisher may block in it with lines already given. It does not throw. */
    public void ask() {
        Subscription subscription = source;
        int count = subscription == null ? 0 : unasked.getAndSet(0);
        try {
            if (subscription != null && count > 0) {
                subscription.request(count);
            }
        } catch (RuntimeException | Error e) {
            onError(e);
        }
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        source = subscription;
        if (closed) {
            subscription.cancel();
        } else {
            onRoom.run();
        }
    }

    @Override
    public void onNext(ByteBuffer buffer) {
        if (!closed) {
            buffers.add(buffer.duplicate());
            onArrival.run();
        }
    }

    @Override
    public void onError(Throwable cause) {
        error = cause;
        onComplete();
    }

    @Override
    public void onComplete() {
        ended = true;
        onArrival.run();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        boolean hadEnded = ended;
        int count = 0;
        for (ByteBuffer next = buffers.peek(); next != null && count < length; next = buffers.peek()) {
            int part = Math.min(next.remaining(), length - count);
            next.get(into, offset + count, part);
            count += part;
            if (!next.hasRemaining()) {
                buffers.remove();
                unasked.incrementAndGet();
            }
        }
        if (unasked.get() >= AHEAD / 2) {
            onRoom.run();
        }
        if (count > 0 || length == 0) {
            return count;
        }
        if (!hadEnded) {
            throw new NotYet();
        }
        Throwable cause = error;
        if (cause != null) {
            throw new SourceFailed(cause);
        }
        return -1;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    /** Cancels the publisher. From any thread. */
    @Override
    public void close() {
        closed = true;
        Subscription subscription = source;
        if (subscription != null && !ended) {
            subscription.cancel();
        }
    }
}
