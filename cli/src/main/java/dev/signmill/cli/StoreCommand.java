package dev.signmill.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;

/** A command that may use a store, which is closed when it ends. */
abstract class StoreCommand implements Callable<Integer> {
    @Mixin
    final StoreOptions store = new StoreOptions();

    /** False for exit status 1, when the command has already said why. */
    abstract boolean run();

    @Override
    public final Integer call() {
        try (store) {
            return run() ? 0 : Failure.REFUSED;
        }
    }
}
