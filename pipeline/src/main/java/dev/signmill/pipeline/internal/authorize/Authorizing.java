package dev.signmill.pipeline.internal.authorize;

import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import java.util.Objects;

/** Fails each sign request that the rules do not allow, by the plan that would be signed. The limits come later. */
public final class Authorizing extends GateStage {
    public Authorizing(Gate gate, Stage next) {
        super(gate, next);
    }

    @Override
    void check(Job<?> job) {
        Ask ask = job.ask();
        if (ask == null) {
            return;
        }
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
}
