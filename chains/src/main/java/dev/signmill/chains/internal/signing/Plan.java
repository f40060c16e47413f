package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Effect;
import java.util.List;

/** What one key would do by signing one payload. Immutable. Effects and claims are worked out only when asked for. */
public interface Plan {
    List<Effect> effects();

    /** One or more, unless all of the key's signatures are there already. The same digests mean a replay. */
    List<SignatureNeed> needs();

    /** Of the transactions that share a claim, at most one can confirm. Empty where nothing ensures that. */
    List<Claim> claims();

    /** Step 3, given a signature for each of {@link #needs}, in that order. */
    Answer assemble(List<Signature> signatures);
}
