package dev.signmill.pipeline.internal.authorize;

import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.internal.values.Failures;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.batch.Refusal;
import dev.signmill.pipeline.internal.batch.Stage;
import dev.signmill.policy.internal.gate.Entry;
import dev.signmill.policy.internal.gate.Gate;
import dev.signmill.policy.internal.judging.Denial;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.rules.Rulebook;

/**
 * Before any key is looked up: ties each sign request to the policy of this moment, and turns away keys that no rule gives
 * the caller. So those cost no read, and neither the answer nor its time tells whether they exist.
 */
public final class Screening extends GateStage {
    public Screening(Gate gate, Stage next) {
        super(gate, next);
    }

    @Override
    void check(Job<?> job) {
        // One that is back from the loader has its entry.
        KeyRef key = job.entry == null ? job.key() : null;
        if (key == null) {
            return;
        }
        Origin origin = job.origin();
        Ask ask = job.ask();
        Entry entry = ask == null ? null : gate.begin(origin.caller);
        job.entry = entry;
        Rulebook book = entry == null ? gate.book() : entry.book();
        if (book == null) {
            return;
        }
        boolean given = book.rules().gives(origin.caller, KeyNames.normalized(key.name()));
        if (ask == null || entry == null) {
            if (origin.isRemote && !given) {
                throw Failures.unknownKey(key.name());
            }
        } else if (!given) {
            Proposal proposal = Proposals.withoutKey(origin.caller, ask);
            Denial denial = proposal == null ? null : gate.judge(entry, proposal);
            throw denial == null
                    ? new Refusal(Refusal.Reason.DENIED, "no rule gives this key to the caller")
                    : refusalOf(denial);
        } else if (job.intent != null) {
            job.intent.payload = Proposals.inWallets(job.intent.payload, book, key);
        }
    }
}
