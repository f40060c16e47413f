package dev.signmill.pipeline;

import dev.signmill.crypto.Operation;
import java.util.function.Function;

/** A request's curve work, and how its outcome becomes a result. */
record Step<R>(Operation<R> operation, Function<R, Result> finisher) {
    @SuppressWarnings("unchecked") // The engine gives each operation a result of its own type.
    Result finish(Object outcome) {
        return finisher.apply((R) outcome);
    }
}
