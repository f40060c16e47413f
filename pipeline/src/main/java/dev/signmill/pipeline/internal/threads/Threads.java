package dev.signmill.pipeline.internal.threads;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Small chores on threads. */
public final class Threads {
    private static final long POLL_NANOS = 500_000;

    private Threads() {}

    public static Thread daemon(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        return thread;
    }

    /** The whole time, whoever unparks the thread meanwhile. An interrupt is kept for later. */
    public static void sleep(long nanos) {
        boolean interrupted = false;
        long end = System.nanoTime() + nanos;
        for (long left = nanos; left > 0; left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** For shutdown, which is too rare to make every request signal its end. */
    public static void pollUntil(BooleanSupplier done, long timeoutNanos) {
        long start = System.nanoTime();
        while (!done.getAsBoolean() && System.nanoTime() - start < timeoutNanos) {
            sleep(POLL_NANOS);
        }
    }
}
