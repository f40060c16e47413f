package dev.signmill.pipeline.internal.interpret;

import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Leaves a plan in the {@link Job#intent} of each open job that has one. Jobs whose HD children cannot be derived from
 * memory leave the batch for the loader, and come back. A batch of digests passes without loading any chain's code.
 */
public final class Interpreting implements Stage {
    private final Function<List<KeyRef>, List<Optional<KeyLease>>> memory;
    private final Stage loader;
    private final Stage next;

    public Interpreting(Function<List<KeyRef>, List<Optional<KeyLease>>> memory, Stage loader, Stage next) {
        this.memory = memory;
        this.loader = loader;
        this.next = next;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        List<Job<?>> missed = hasIntent(jobs) ? Interpretation.planAll(jobs, memory) : List.of();
        if (!missed.isEmpty()) {
            jobs = new ArrayList<>(jobs);
            jobs.removeAll(new HashSet<>(missed));
            loader.accept(missed);
        }
        if (!jobs.isEmpty()) {
            next.accept(jobs);
        }
    }

    private static boolean hasIntent(List<Job<?>> jobs) {
        for (Job<?> job : jobs) {
            if (job.intent != null) {
                return true;
            }
        }
        return false;
    }
}
