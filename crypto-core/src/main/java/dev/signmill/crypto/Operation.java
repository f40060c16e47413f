package dev.signmill.crypto;

import java.util.List;
import java.util.function.BiFunction;

/**
 * A piece of work for an {@link Engine}, with a result of type {@code R}. Methods ending in "-ing" make them, such as
 * {@link Ecdsa#signing} and {@link Schnorr#verifying}. An operation is immutable, and refers to its key without copying
 * it: do not wipe the key before the operation has run.
 */
public abstract class Operation<R> {
    /**
     * How operations of one class are run together.
     *
     * @param lanesFrom the least batch for which the lanes beat the scalar path
     */
    record Procedure<O extends Operation<R>, R>(BiFunction<Workspace, List<O>, List<R>> body, int lanesFrom) {
        @SuppressWarnings("unchecked") // Only class O hands this procedure to the constructor.
        List<R> run(Workspace work, List<? extends Operation<?>> batch) {
            return body.apply(work, (List<O>) batch);
        }
    }

    final Procedure<?, R> procedure;

    Operation(Procedure<?, R> procedure) {
        this.procedure = procedure;
    }
}
