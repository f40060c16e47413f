package dev.signmill.cli.process;

import dev.signmill.cli.terminal.Terminal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** What SIGTERM does to a command that has work in hand. */
public final class Termination {
    private Termination() {}

    /** Runs the work. On SIGTERM it is told to drain, and the JVM lives until it has ended, for at most 28 s: within the 30 that orchestrators allow. */
    public static boolean guard(Runnable drain, BooleanSupplier work) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            // At a prompt, the work would never end.
            if (!Terminal.isAsking()) {
                new Thread(drain).start();
                over.completeOnTimeout(null, 28, TimeUnit.SECONDS).join();
            }
        }));
        try {
            return work.getAsBoolean();
        } finally {
            over.complete(null);
        }
    }
}
