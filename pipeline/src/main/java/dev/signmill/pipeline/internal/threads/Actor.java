package dev.signmill.pipeline.internal.threads;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs a body at least once after each signal, and never on two threads at once. Signalling is lock-free. */
public final class Actor {
    private static final int IDLE = 0;
    private static final int RUNNING = 1;
    private static final int SIGNALLED = 2;

    private final Executor executor;
    private final Runnable body;
    private final Runnable loop = this::loop;
    private final AtomicInteger state = new AtomicInteger(IDLE);

    /** The body must not throw. */
    public Actor(Executor executor, Runnable body) {
        this.executor = executor;
        this.body = body;
    }

    public void signal() {
        if (state.get() != SIGNALLED && state.getAndSet(SIGNALLED) == IDLE) {
            executor.execute(loop);
        }
    }

    private void loop() {
        do {
            state.set(RUNNING);
            body.run();
        } while (!state.compareAndSet(RUNNING, IDLE));
    }
}
