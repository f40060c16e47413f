package dev.signmill.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a worker's thread shares with the others. */
final class Status {
    private final AtomicLong committed = new AtomicLong();
    private final @Nullable MeterRegistry meters;
    private volatile boolean ready;
    private volatile boolean stopping;

    Status(@Nullable MeterRegistry meters) {
        this.meters = meters;
        addCommitted(0);
        count("signmill.kafka.recoveries", 0);
    }

    void stop() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    void setReady(boolean now) {
        ready = now;
    }

    boolean isReady() {
        return ready && !stopping;
    }

    void addCommitted(int results) {
        committed.addAndGet(results);
        count("signmill.kafka.committed", results);
    }

    long committed() {
        return committed.get();
    }

    void addRecovery() {
        count("signmill.kafka.recoveries", 1);
    }

    private void count(String name, int amount) {
        if (meters != null) {
            meters.counter(name).increment(amount);
        }
    }
}
