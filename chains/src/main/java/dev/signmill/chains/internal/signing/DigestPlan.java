package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Effect;
import java.util.List;

/** A plan of one plain ECDSA signature by the key itself, which does all that the payload says. */
public abstract class DigestPlan implements Plan {
    private final Payload payload;
    private final List<SignatureNeed> needs;

    protected DigestPlan(Payload payload, byte[] digest) {
        this.payload = payload;
        this.needs = List.of(SignatureNeed.ecdsa(digest));
    }

    protected abstract Answer assemble(Signature signature);

    @Override
    public final Answer assemble(List<Signature> signatures) {
        return assemble(signatures.get(0));
    }

    @Override
    public final List<Effect> effects() {
        return payload.effects();
    }

    @Override
    public final List<SignatureNeed> needs() {
        return needs;
    }

    @Override
    public List<Claim> claims() {
        return List.of();
    }
}
