package dev.signmill.pipeline.internal.interpret;

import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import java.util.ArrayList;
import java.util.List;

/** Plans one payload outside the stages, for a dry run. It blocks, and throws what the stage would fail a job with. */
public final class LonePlan {
    private LonePlan() {}

    public static Plan of(Payload payload, KeyRef ref, KeyStore store) {
        try (KeyLease lease = store.lease(ref)) {
            SignerKey key = SignerKeys.findOrAdd(ref, lease);
            List<NonZeroPoint> derived = new ArrayList<>();
            for (HdPath path : payload.pathsNeeded(key)) {
                try (KeyLease child = store.lease(Interpretation.below(ref, path))) {
                    derived.add(child.publicKey());
                }
            }
            return payload.plan(key, derived);
        }
    }
}
