package dev.signmill.pipeline.internal.authorize;

import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import java.util.List;
import java.util.Objects;

/** Fails each sign request that the rules do not allow, by the plan that would be signed. The limits come later. */
public final class Authorizing implements Stage {
    private final Gate gate;
    private final Stage next;

    public Authorizing(Gate gate, Stage next) {
        this.gate = gate;
        this.next = next;
    }

    @Override
    public void accept(List<Job<?>> jobs) {
        for (Job<?> job : jobs) {
            try {
                Ask ask = job.isOpen() ? job.ask() : null;
                if (ask != null) {
                    authorize(job, ask);
                }
            } catch (RuntimeException | Error e) {
                job.fail(e);
            }
        }
        next.accept(jobs);
    }

    private void authorize(Job<?> job, Ask ask) {
        // An unknown key is the nearer cause, and throws here.
        var unused = Objects.requireNonNull(job.lease).info();
        String caller = job.origin().caller;
        Proposal proposal = job.intent == null
                ? Proposals.withoutKey(caller, ask)
                : Proposals.planned(caller, ask, job.intent.plan());
        Denial denial = gate.judge(Objects.requireNonNull(job.entry), Objects.requireNonNull(proposal));
        if (denial != null) {
            throw refusalOf(denial);
        }
    }

    public static Refusal refusalOf(Denial denial) {
        Refusal.Reason reason = switch (denial.code()) {
            case DENIED -> Refusal.Reason.DENIED;
            case APPROVAL_REQUIRED -> Refusal.Reason.UNAPPROVED;
            case LIMIT_EXCEEDED -> Refusal.Reason.OVER_LIMIT;
            case OVERLOADED -> Refusal.Reason.FULL;
            case INTERNAL -> Refusal.Reason.UNRECORDED;
        };
        return new Refusal(reason, denial.text());
    }
}
