package dev.signmill.pipeline.internal.admit;

import dev.signmill.pipeline.internal.batch.Holdings;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One stream's part of the {@link Capacity}. While the stream is open it has its seat, which serves as the first of the
 * permits it holds. Opening, taking and closing happen under the stream's lock; any thread may release, lock-free.
 */
final class Share {
    private static final int CLOSED = 1 << 30;
    private static final int SEATED = 1 << 29;
    private static final int HELD = SEATED - 1;

    private final Capacity capacity;
    private final @Nullable Holdings caller;
    private final Runnable onRoom;
    private final Runnable onSeated = this::seated;

    /** The two flags, and the number of permits held. */
    private final AtomicInteger state = new AtomicInteger();

    private final AtomicLong bytes = new AtomicLong();

    /** While short of permits: try again when this few are held, which saves waking up for each batch. */
    private volatile int resumeAt = -1;

    /** The callback runs when a {@link #take} is worth trying, on any thread. */
    Share(Capacity capacity, @Nullable Holdings caller, Runnable onRoom) {
        this.capacity = capacity;
        this.caller = caller;
        this.onRoom = onRoom;
    }

    void open() {
        capacity.awaitSeat(onSeated);
    }

    private void seated() {
        if ((state.getAndAdd(SEATED) & CLOSED) == 0) {
            onRoom.run();
        } else {
            capacity.release(1);
        }
    }

    /** Up to this many permits. After none, the callback is sure to come, as the stream's own permits come back. */
    int take(int wanted) {
        int now = state.get();
        if ((now & ~HELD) != SEATED) {
            return 0;
        }
        int held = now & HELD;
        int seat = held == 0 ? 1 : 0;
        // A stream with plenty in hand waits for the whole batch rather than split it.
        int least = held >= 4 * wanted ? wanted : 1;
        int taken = seat + capacity.tryTakeExtra(least, wanted - seat, held + seat, bytes.get(), caller);
        if (taken == 0) {
            resumeAt = held * 3 / 4;
            if ((state.get() & HELD) <= resumeAt) {
                onRoom.run();
            }
            return 0;
        }
        if (resumeAt >= 0) {
            resumeAt = -1;
        }
        tellCaller(taken, 0);
        if (state.getAndAdd(taken) == SEATED && seat == 0) {
            // The seat fell free meanwhile, and stands in for one of these.
            capacity.release(1);
        }
        return taken;
    }

    void addBytes(long weight) {
        if (weight != 0) {
            bytes.addAndGet(weight);
            capacity.addBytes(weight);
            tellCaller(0, weight);
        }
    }

    private void tellCaller(int permits, long weight) {
        if (caller != null) {
            caller.add(permits, weight);
        }
    }

    void release(int permits, long weight) {
        addBytes(-weight);
        tellCaller(-permits, 0);
        int now = state.addAndGet(-permits);
        capacity.release(now == SEATED ? permits - 1 : permits);
        if ((now & ~SEATED) <= resumeAt) {
            onRoom.run();
        }
    }

    /** Once. The seat goes back with the last permit that is held. */
    void close() {
        capacity.stopWaiting(onSeated);
        if (state.getAndAdd(CLOSED) == SEATED) {
            capacity.release(1);
        }
    }
}
