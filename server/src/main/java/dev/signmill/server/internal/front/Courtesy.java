package dev.signmill.server.internal.front;

import dev.signmill.crypto.Engine;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.limits.Ration;
import java.util.concurrent.TimeUnit;

/** While single requests are coming, all streams together get too few lines to keep every worker busy. Thread-safe. */
final class Courtesy {
    private static final long MILLISECOND = TimeUnit.MILLISECONDS.toNanos(1);

    private final Limits limits;
    private final Ration streams;
    private final int workers;
    private volatile long until = System.nanoTime();

    Courtesy(Limits limits, Ration streams, int workers) {
        this.limits = limits;
        this.streams = streams;
        this.workers = workers;
    }

    void singleCame() {
        long later = System.nanoTime() + limits.courtesy.toNanos();
        // Reading is cheaper than writing what all the sockets' threads share.
        if (later - until > MILLISECOND) {
            until = later;
        }
    }

    Pace newPace() {
        return new Pace(this::allowance);
    }

    private int allowance() {
        if (System.nanoTime() - until >= 0) {
            return Pace.FREE;
        }
        int lines = limits.courteousLines + Engine.batchSize() * Math.max(0, workers - 2);
        return (int) Math.max(1, lines / Math.max(1, streams.used()));
    }
}
