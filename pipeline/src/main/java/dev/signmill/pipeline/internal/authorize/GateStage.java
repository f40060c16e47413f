package dev.signmill.pipeline.internal.authorize;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Denial;
import java.util.List;

/** Puts each open job to the gate. Whatever its check throws fails that job, and no other. */
public abstract class GateStage implements Stage {
    final Gate gate;
    private final Stage next;

    GateStage(Gate gate, Stage next) {
        this.gate = gate;
        this.next = next;
    }

    abstract void check(Job<?> job);

    @Override
    public final void accept(List<Job<?>> jobs) {
        for (Job<?> job : jobs) {
            try {
                if (job.isOpen()) {
                    check(job);
                }
            } catch (RuntimeException | Error e) {
                job.fail(e);
            }
        }
        next.accept(jobs);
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
