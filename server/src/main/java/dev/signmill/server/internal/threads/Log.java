package dev.signmill.server.internal.threads;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The server's one logger. Nothing that a client sent goes to it. */
public final class Log {
    private static final Logger LOGGER = System.getLogger("dev.signmill.server.SigningServer");
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
    private static final AtomicLong LAST_FAULT = new AtomicLong(System.nanoTime() - SECOND);
    private static final AtomicLong LAST_WARNING = new AtomicLong(System.nanoTime() - SECOND);

    private Log() {}

    public static void warn(String message) {
        LOGGER.log(Level.WARNING, message);
    }

    /** At most once a second, for what a stranger can cause. */
    public static void warnRarely(String message) {
        if (isDue(LAST_WARNING)) {
            warn(message);
        }
    }

    private static boolean isDue(AtomicLong lastTime) {
        long now = System.nanoTime();
        long last = lastTime.get();
        return now - last >= SECOND && lastTime.compareAndSet(last, now);
    }

    /** At most once a second. The exception's message is left out, as it may quote a request. */
    public static void fault(String message, Throwable cause) {
        if (isDue(LAST_FAULT)) {
            StackTraceElement[] trace = cause.getStackTrace();
            LOGGER.log(
                    Level.ERROR,
                    message + ": " + cause.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]));
        }
    }
}
