package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Holdings;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The bound on requests in flight, and how it is shared. Lock-free.
 *
 * <p>Each stream owns one permit for life, its <i>seat</i>, so nobody can bring it to a halt. It gets more only while it
 * holds fewer than are still free of the first three quarters. So however many streams stall or flood, a newcomer finds
 * room, and the last quarter is left to single requests and seats.
 *
 * <p>What a remote caller holds in all counts against each of its streams and requests too, so it gains nothing by opening many.
 */
final class Capacity {
    /** The same sharing applies to the bytes of long messages: half of these for streams, all for single requests. */
    private static final long MAX_BYTES = 32L << 20;

    private final int limit;
    private final AtomicInteger used = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();

    /** Streams that came while every permit was out. They hold no request yet. */
    private final Queue<Runnable> waitingForSeat = new ConcurrentLinkedQueue<>();

    Capacity(int limit) {
        this.limit = limit;
    }

    int limit() {
        return limit;
    }

    int used() {
        return used.get();
    }

    boolean tryTakeSingle(int weight, @Nullable Holdings caller) {
        if (caller != null
                && (caller.permits() >= limit - used.get()
                        || (weight != 0 && caller.bytes() >= MAX_BYTES - bytes.get()))) {
            return false;
        }
        long total = bytes.addAndGet(weight);
        boolean taken = (weight == 0 || total <= MAX_BYTES) && waitingForSeat.isEmpty() && tryTakeOne();
        if (!taken) {
            bytes.addAndGet(-weight);
        }
        return taken;
    }

    /**
     * More permits for a stream that holds this much: none, or from {@code least} to {@code most}. The requests' weight is
     * added when they have arrived.
     */
    int tryTakeExtra(int least, int most, int held, long ownBytes, @Nullable Holdings caller) {
        long heldBytes = caller == null ? ownBytes : caller.bytes();
        if ((heldBytes != 0 && heldBytes >= MAX_BYTES / 2 - bytes.get()) || !waitingForSeat.isEmpty()) {
            return 0;
        }
        while (true) {
            int now = used.get();
            // Each permit takes one from those free, and adds one to the stream's and one to the caller's.
            int lead = limit - limit / 4 - now - held;
            int count = Math.min(most, caller == null ? (lead + 1) / 2 : (lead - caller.permits() + 2) / 3);
            if (count < least) {
                return 0;
            }
            if (used.compareAndSet(now, now + count)) {
                return count;
            }
        }
    }

    void addBytes(long weight) {
        bytes.addAndGet(weight);
    }

    /** Runs the callback, now or when a permit comes back, with a permit taken for it. */
    void awaitSeat(Runnable seated) {
        // Not through the queue: while a stream is in it, single requests are refused.
        if (waitingForSeat.isEmpty() && tryTakeOne()) {
            seated.run();
            return;
        }
        waitingForSeat.add(seated);
        grantSeats();
    }

    void stopWaiting(Runnable seated) {
        waitingForSeat.remove(seated);
    }

    void release(int permits) {
        used.addAndGet(-permits);
        grantSeats();
    }

    private void grantSeats() {
        while (!waitingForSeat.isEmpty() && tryTakeOne()) {
            Runnable seated = waitingForSeat.poll();
            if (seated == null) {
                used.decrementAndGet();
            } else {
                seated.run();
            }
        }
    }

    private boolean tryTakeOne() {
        for (int now = used.get(); now < limit; now = used.get()) {
            if (used.compareAndSet(now, now + 1)) {
                return true;
            }
        }
        return false;
    }
}
