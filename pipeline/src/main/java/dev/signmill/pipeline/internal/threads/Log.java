package dev.signmill.pipeline.internal.threads;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;

/** The pipeline's one logger. Logging may block, so no worker calls this; and no logging class loads until then. */
public final class Log {
    private static final Logger LOGGER = System.getLogger("dev.signmill.pipeline.Pipeline");

    private Log() {}

    public static void warn(String message) {
        LOGGER.log(Level.WARNING, message);
    }

    public static void error(String message, Throwable cause) {
        LOGGER.log(Level.ERROR, message, cause);
    }
}
