package dev.signmill.crypto;

import java.util.List;

/**
 * A piece of work for an {@link Engine}, with a result of type {@code R}. Methods ending in "-ing" make them, such as
 * {@link Ecdsa#signing} and {@link Schnorr#verifying}. An operation is immutable, and refers to its key without copying
 * it: do not wipe the key before the operation has run.
 */
public abstract class Operation<R> {
    /** How operations of one class are run together. */
    interface Procedure<O extends Operation<R>, R> {
        List<R> runAll(Workspace work, List<O> batch);

        @SuppressWarnings("unchecked") // Only class O hands this procedure to the constructor.
        default List<R> run(Workspace work, List<? extends Operation<?>> batch) {
            return runAll(work, (List<O>) batch);
        }
    }

    final Procedure<?, R> procedure;

    Operation(Procedure<?, R> procedure) {
        this.procedure = procedure;
    }
}
