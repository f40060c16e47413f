package dev.signmill.pipeline.internal.batch;

import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The transaction or typed message that a job signs, and what the stages have learnt of it. It moves with its job. */
public final class Intent {
    /** A policy may tell it of wallets, before it is planned. */
    public Payload payload;

    /** The HD children of the job's key that the payload names. */
    public List<KeyRef> children = List.of();

    /** None yet, or one for each of the {@link #children}. */
    public List<KeyLease> childLeases = List.of();

    private Map<HdPath, KeyLease> signers = Map.of();
    private @Nullable Plan plan;

    public Intent(Payload payload) {
        this.payload = payload;
    }

    /** The signers are the leases that the job holds, by their path below its key. */
    public void settle(Plan plan, Map<HdPath, KeyLease> signers) {
        this.plan = plan;
        this.signers = signers;
    }

    /** What this key would do: its effects, claims and signatures. An open job has it from the stage interpret on. */
    public Plan plan() {
        return Objects.requireNonNull(plan);
    }

    public KeyLease signer(HdPath path) {
        return Objects.requireNonNull(signers.get(path));
    }

    /** The plan goes too, as it holds for that key alone. */
    public void dropLeases() {
        childLeases.forEach(KeyLease::close);
        childLeases = List.of();
        signers = Map.of();
        plan = null;
    }
}
