package dev.signmill.pipeline.internal.keys;

import dev.signmill.chains.internal.bitcoin.signing.PsbtPayload;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.values.HdWarnings;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.threads.Log;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Warns, once for a key, of an HD key that is used where no wallet looks. It changes no job, and a courier does the logging. */
public final class PathWatch implements Stage {
    private final HdWarnings warnings = new HdWarnings();
    private final Executor couriers;
    private final Stage next;

    public PathWatch(Executor couriers, Stage next) {
        this.couriers = couriers;
        this.next = next;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        for (Job<?> job : jobs) {
            KeyLease lease = job.lease;
            if (lease != null && isHd(lease)) {
                watch(job, Objects.requireNonNull(job.key()), lease.depth());
            }
        }
        next.accept(jobs);
    }

    private static boolean isHd(KeyLease lease) {
        try {
            return lease.info().kind() == KeyKind.HD;
        } catch (RuntimeException noKey) {
            // The stage that needs the key answers with this.
            return false;
        }
    }

    private void watch(Job<?> job, KeyRef ref, int depth) {
        // A PSBT names its own paths.
        if (ref.path().length() == 0 && job.intent != null && job.intent.payload instanceof PsbtPayload) {
            return;
        }
        String warning = warnings.next(ref, KeyKind.HD, depth);
        if (warning != null) {
            couriers.execute(() -> Log.warn(warning));
        }
    }
}
