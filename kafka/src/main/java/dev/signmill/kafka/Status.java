package dev.signmill.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a worker's thread shares with the others. */
final class Status {
    /** Why a partition was not read from where its group had got to. */
    enum Reset {
        MISSING,
        REMOVED,
        TRUNCATED
    }

    private final AtomicLong committed = new AtomicLong();
    private final @Nullable MeterRegistry meters;
    private volatile int inHand;
    private volatile boolean ready;
    private volatile boolean stopping;

    Status(@Nullable MeterRegistry meters) {
        this.meters = meters;
        addCommitted(0);
        count("signmill.kafka.recoveries", 0);
        for (Reset cause : Reset.values()) {
            countResets(cause, 0);
        }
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

    void setInHand(int records) {
        inHand = records;
    }

    int inHand() {
        return inHand;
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

    void addReset(Reset cause) {
        countResets(cause, 1);
    }

    private void countResets(Reset cause, int amount) {
        count("signmill.kafka.resets", amount, "cause", cause.name().toLowerCase(Locale.ROOT));
    }

    private void count(String name, int amount, String... tags) {
        if (meters != null) {
            meters.counter(name, tags).increment(amount);
        }
    }
}
