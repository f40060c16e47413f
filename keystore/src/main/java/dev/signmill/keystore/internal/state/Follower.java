package dev.signmill.keystore.internal.state;

import dev.signmill.keystore.StoreException;
import dev.signmill.keystore.StoreException.Reason;
import dev.signmill.keystore.internal.values.Failures;
import java.lang.System.Logger.Level;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a signer's view of the store current, and knows when it cannot vouch for that. A writer's view does not age, but
 * ends when another store takes its place. Thread-safe.
 */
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

    /** While this is set only the timer tries again, so that requests do not each open the database. */
    private volatile @Nullable StoreException lockedOut;

    private volatile boolean lastLookFailed;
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
        return store.isWriter() ? !lastLookFailed : System.nanoTime() - currentAt < MAX_AGE_NANOS;
    }

    /** Catches up if the view is too old; throws if that fails. */
    public void requireCurrent() {
        if (!isCurrent()) {
            StoreException refusal = lockedOut;
            if (refusal != null) {
                throw refusal;
            }
            look();
        }
    }

    /** Catches up now; throws if that fails. */
    public synchronized void look() {
        long start = System.nanoTime();
        try {
            store.catchUp();
        } catch (StoreException e) {
            lockedOut = e.reason() == Reason.WRONG_PASSPHRASE ? e : null;
            lastLookFailed = true;
            throw e;
        }
        lockedOut = null;
        lastLookFailed = false;
        currentAt = start;
    }

    @Override
    public void close() {
        timer.shutdown();
    }
}
