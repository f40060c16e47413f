package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Signable;
import dev.signmill.crypto.NonZeroPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A strictly decoded, immutable thing to sign. Any step may throw {@link dev.signmill.chains.BadPayloadException}. */
public interface Payload extends Signable {
    /** About how many bytes it holds, beyond a small fixed amount. */
    int size();

    /** What is signed, where that is one digest whatever the key. Null for a PSBT. */
    byte @Nullable [] digest();

    /** Step 1: the paths below the key whose public keys the plan needs. */
    default List<HdPath> pathsNeeded(SignerKey key) {
        return List.of();
    }

    /** Step 2, given the public key at each of {@link #pathsNeeded}, in that order. */
    Plan plan(SignerKey key, List<NonZeroPoint> derived);

    /** What stands behind a public class. */
    static Payload of(Signable signable) {
        return Payloads.of(signable);
    }
}
