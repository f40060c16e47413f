package dev.signmill.pipeline;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bound on requests in flight, and how it is shared. Lock-free.
 *
 * <p>Each stream owns one permit for life, its <i>seat</i>, so nobody can bring it to a halt. It gets more only while it
 * holds fewer than are still free of the first three quarters. So however many streams stall or flood, a newcomer finds
 * room, and the last quarter is left to single requests and seats.
 */
final class Capacity {
    /** The same sharing applies to the bytes of long messages: half of these for streams, all for single requests. */
    static final long MAX_BYTES = 32L << 20;

    /** Up to here a request's size is covered by its permit. */
    private static final int SMALL = 1024;

    private final int limit;
    private final AtomicInteger used = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();

    /** Streams that came while every permit was out. They hold no request yet. */
    private final Queue<Runnable> waitingForSeat = new ConcurrentLinkedQueue<>();

    Capacity(int limit) {
        this.limit = limit;
    }

    /** What a job counts for against {@link #MAX_BYTES}. */
    static int weight(Job job) {
        return job.size > SMALL ? job.size : 0;
    }

    int limit() {
        return limit;
    }

    int used() {
        return used.get();
    }

    boolean tryTakeSingle(int weight) {
        long total = bytes.addAndGet(weight);
        boolean taken = (weight == 0 || total <= MAX_BYTES) && waitingForSeat.isEmpty() && tryTakeBelow(limit);
        if (!taken) {
            bytes.addAndGet(-weight);
        }
        return taken;
    }

    /** One more permit for a stream that holds this much. The request's weight is added when it has arrived. */
    boolean tryTakeExtra(int held, long heldBytes) {
        return (heldBytes == 0 || heldBytes < MAX_BYTES / 2 - bytes.get())
                && waitingForSeat.isEmpty()
                && tryTakeBelow(limit - limit / 4 - held);
    }

    void addBytes(int weight) {
        bytes.addAndGet(weight);
    }

    /** Runs the callback, now or when a permit comes back, with a permit taken for it. */
    void awaitSeat(Runnable seated) {
        waitingForSeat.add(seated);
        grantSeats();
    }

    void stopWaiting(Runnable seated) {
        waitingForSeat.remove(seated);
    }

    void release() {
        used.decrementAndGet();
        grantSeats();
    }

    private void grantSeats() {
        while (!waitingForSeat.isEmpty() && tryTakeBelow(limit)) {
            Runnable seated = waitingForSeat.poll();
            if (seated == null) {
                used.decrementAndGet();
            } else {
                seated.run();
            }
        }
    }

    private boolean tryTakeBelow(int ceiling) {
        for (int now = used.get(); now < ceiling; now = used.get()) {
            if (used.compareAndSet(now, now + 1)) {
                return true;
            }
        }
        return false;
    }
}
