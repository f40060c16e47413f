package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.internal.values.Failures;
import java.lang.System.Logger.Level;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Keeps a signer's view of the store current, and knows when it cannot vouch for that. Thread-safe. */
public final class Follower implements AutoCloseable {
    private static final long POLL_MILLIS = 200;

    /** Past this age nothing is served without a new look, so that a disabled key stops within a second. */
    private static final long MAX_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(700);

    private final OpenStore store;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "signmill-store-follower");
        thread.setDaemon(true);
        return thread;
    });
    private volatile long currentAt = System.nanoTime() - MAX_AGE_NANOS;

    /** Trying a passphrase takes half a second, and would never start to work. */
    private @Nullable StoreException lockedOut;

    private boolean failing;

    public Follower(OpenStore store) {
        this.store = store;
    }

    /** Calls back on the timer's thread after each look. */
    public void start(Runnable afterLook) {
        var unused = timer.scheduleWithFixedDelay(() -> poll(afterLook), 0, POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void poll(Runnable afterLook) {
        try {
            look();
            afterLook.run();
            failing = false;
        } catch (RuntimeException e) {
            if (!failing && !timer.isShutdown()) {
                Failures.log().log(
                        Level.WARNING, "no key will sign until the store can be read again: " + e.getMessage());
            }
            failing = true;
        }
    }

    public boolean isCurrent() {
        return System.nanoTime() - currentAt < MAX_AGE_NANOS;
    }

    /** Catches up now; throws if that fails. */
    public synchronized void look() {
        if (lockedOut != null) {
            throw lockedOut;
        }
        long start = System.nanoTime();
        try {
            store.catchUp();
        } catch (StoreException e) {
            lockedOut = e.reason() == StoreException.Reason.WRONG_PASSPHRASE ? e : null;
            throw e;
        }
        currentAt = start;
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
