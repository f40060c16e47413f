package dev.signmill.kafka;

import java.time.Duration;
import java.util.function.LongSupplier;

/** A moment on a monotonic clock that counts nanoseconds. */
record Deadline(LongSupplier clock, long nanoTime) {
    static Deadline after(Duration time) {
        return after(time, System::nanoTime);
    }

    static Deadline after(Duration time, LongSupplier clock) {
        return new Deadline(clock, clock.getAsLong() + time.toNanos());
    }

    boolean hasPassed() {
        return clock.getAsLong() - nanoTime >= 0;
    }
}
