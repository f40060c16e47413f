package dev.signmill.cli.options;

import dev.signmill.cli.terminal.Failure;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** A command that may use a store, which is closed when it ends. */
public abstract class StoreCommand implements Callable<Integer> {
    @Mixin
    protected final StoreOptions store = new StoreOptions();

    /** Closed after the command, and before its store. */
    protected @Nullable GuardOptions guard() {
        return null;
    }

    /** False for exit status 1, when the command has already said why. */
    protected abstract boolean run();

    /** False keeps the whole process on the scalar path. Asked before {@link #run}; it must not touch the engine. */
    public boolean gainsFromLanes() {
        return true;
    }

    @Override
    public final Integer call() {
        GuardOptions guard = guard();
        try (store;
                guard) {
            return run() ? 0 : Failure.REFUSED;
        }
    }
}
