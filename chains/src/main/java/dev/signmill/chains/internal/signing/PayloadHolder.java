package dev.signmill.chains.internal.signing;

import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import java.util.List;

/** The base of each public {@link Signable}, which keeps the signing steps out of the API. */
public abstract class PayloadHolder implements Signable {
    final Payload payload;

    protected PayloadHolder(Payload payload) {
        this.payload = payload;
    }

    @Override
    public List<Effect> effects() {
        return payload.effects();
    }
}
