package dev.signmill.pipeline.internal.keys;

import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Job.Lookup;
import dev.signmill.pipeline.internal.batch.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Gives each job its key from memory, on the worker and just before it is used, so a key that was disabled while the job
 * was queued does not sign. Jobs whose key is on the disk leave the batch, and hold up no others.
 */
public final class KeyResolver implements Stage {
    private final StoreSource source;
    private final Stage loader;
    private final Stage next;

    public KeyResolver(StoreSource source, Stage loader, Stage next) {
        this.source = source;
        this.loader = loader;
        this.next = next;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        List<Job<?>> needy = new ArrayList<>(jobs.size());
        List<KeyRef> refs = new ArrayList<>(jobs.size());
        for (Job<?> job : jobs) {
            KeyRef ref = job.key();
            if (ref != null && job.isOpen() && (job.lease == null || !job.lease.isCurrent())) {
                job.dropLease();
                needy.add(job);
                refs.add(ref);
            }
        }
        List<Job<?>> missed = needy.isEmpty() ? List.of() : leaseFromMemory(needy, refs);
        if (!missed.isEmpty()) {
            jobs = without(jobs, missed);
            loader.accept(missed);
        }
        if (!jobs.isEmpty()) {
            next.accept(jobs);
        }
    }

    /** Returns the jobs whose key is not there. */
    private List<Job<?>> leaseFromMemory(List<Job<?>> jobs, List<KeyRef> refs) {
        KeyStore store = source.ifOpen();
        List<Optional<KeyLease>> leases;
        try {
            leases = store == null ? Collections.nCopies(refs.size(), Optional.empty()) : store.leaseAllIfCached(refs);
        } catch (RuntimeException | Error e) {
            jobs.forEach(job -> job.fail(e));
            return List.of();
        }
        List<Job<?>> missed = new ArrayList<>();
        for (int i = 0; i < jobs.size(); i++) {
            Job<?> job = jobs.get(i);
            job.lease = leases.get(i).orElse(null);
            if (job.lookup == Lookup.NONE) {
                job.lookup = job.lease == null ? Lookup.MISS : Lookup.HIT;
            }
            if (job.lease == null) {
                missed.add(job);
            }
        }
        return missed;
    }

    /** The part is in the order of the whole. */
    @SuppressWarnings("ReferenceEquality")
    private static List<Job<?>> without(List<Job<?>> whole, List<Job<?>> part) {
        List<Job<?>> rest = new ArrayList<>(whole.size() - part.size());
        int found = 0;
        for (Job<?> job : whole) {
            if (found < part.size() && part.get(found) == job) {
                found++;
            } else {
                rest.add(job);
            }
        }
        return rest;
    }
}
