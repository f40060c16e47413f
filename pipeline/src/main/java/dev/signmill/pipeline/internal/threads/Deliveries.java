package dev.signmill.pipeline.internal.threads;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** The couriers' tasks that run subscribers or give warnings, counted so that closing can wait for them. Lock-free. */
public final class Deliveries implements Executor {
    private static final ThreadLocal<Deliveries> RUNNING = new ThreadLocal<>();

    private final Executor couriers;
    private final AtomicInteger unfinished = new AtomicInteger();

    public Deliveries(Executor couriers) {
        this.couriers = couriers;
    }

    @Override
    public void execute(Runnable delivery) {
        unfinished.incrementAndGet();
        couriers.execute(() -> {
            RUNNING.set(this);
            try {
                delivery.run();
            } finally {
                RUNNING.set(null);
                unfinished.decrementAndGet();
            }
        });
    }

    /** A subscriber may itself close the pipeline, and must not wait for its own return. */
    @SuppressWarnings("ReferenceEquality")
    public boolean areDone() {
        return unfinished.get() <= (RUNNING.get() == this ? 1 : 0);
    }
}
