package dev.signmill.pipeline.internal.record;

import dev.signmill.pipeline.internal.authorize.GateStage;
import dev.signmill.pipeline.internal.authorize.Proposals;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.pipeline.internal.threads.Actor;
import dev.signmill.policy.internal.gate.Entry;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Denial;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/**
 * Every job passes here once, on its way to its answer. The calling thread writes most of a sign request's record; a courier
 * commits all that has come meanwhile with one sync. A stream's requests are charged in their order, so that a limit
 * refuses the later ones. Lock-free for its callers.
 */
public final class Recording implements Stage {
    private final Gate gate;
    private final Stage next;
    private final Actor committer;

    /** The pipeline's capacity bounds it. */
    private final Queue<List<Job<?>>> waiting = new ConcurrentLinkedQueue<>();

    public Recording(Gate gate, Executor couriers, Stage next) {
        this.gate = gate;
        this.next = next;
        committer = new Actor(couriers, this::commit);
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        for (Job<?> job : jobs) {
            try {
                describe(job);
            } catch (RuntimeException | Error e) {
                job.fail(e);
            }
        }
        jobs.forEach(Job::dropLease);
        waiting.add(jobs);
        committer.signal();
    }

    private void describe(Job<?> job) {
        Ask ask = job.ask();
        if (ask != null) {
            String caller = job.origin().caller;
            Entry entry = job.entry == null ? gate.begin(caller) : job.entry;
            job.entry = entry;
            boolean judged = entry.hasProposal();
            entry.describe(ask.key(), judged && job.lease != null, judged ? null : Proposals.withoutKey(caller, ask));
        }
    }

    private void commit() {
        List<Job<?>> jobs = new ArrayList<>();
        for (List<Job<?>> some = waiting.poll(); some != null; some = waiting.poll()) {
            some.forEach(job -> job.origin().inTurn(job, jobs));
        }
        List<Entry> entries = new ArrayList<>(jobs.size());
        for (Job<?> job : jobs) {
            Entry entry = job.entry;
            if (entry != null) {
                entry.setOutcome(idOf(job), job.errorSoFar());
                entries.add(entry);
            }
        }
        if (!entries.isEmpty()) {
            // A subscriber may have left it set, which would fail the sync of a folder.
            Thread.interrupted();
            gate.commit(entries);
        }
        for (Job<?> job : jobs) {
            Denial denial = job.entry == null ? null : job.entry.denial();
            if (denial != null && job.errorSoFar() == null) {
                job.fail(GateStage.refusalOf(denial));
            }
            job.entry = null;
        }
        if (!jobs.isEmpty()) {
            next.accept(jobs);
        }
    }

    /** An id may be any object of the caller's. */
    private static String idOf(Job<?> job) {
        try {
            return job.idJson();
        } catch (RuntimeException | Error e) {
            return "";
        }
    }
}
