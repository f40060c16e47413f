package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.util.List;

/**
 * A PSBT to sign, and how to answer.
 *
 * @param wallets the descriptors that prove change
 */
public record PsbtPayload(
        PsbtDocument psbt, PsbtEncoding encoding, boolean finalizes, Payments payments, List<Descriptor> wallets)
        implements Payload {
    /**
     * A copy whose plan also counts as change an output that one of these descriptors derives, at an index below
     * 100,000, if every input that the key signs belongs to that same wallet.
     */
    public PsbtPayload provingChange(List<Descriptor> descriptors) {
        return new PsbtPayload(psbt, encoding, finalizes, payments, List.copyOf(descriptors));
    }

    @Override
    public int size() {
        return psbt.size();
    }

    @Override
    public List<Effect> effects() {
        return payments.withoutKey(psbt);
    }

    @Override
    public List<HdPath> pathsNeeded(SignerKey key) {
        return key.hd() ? new HdHints(psbt, key).paths() : List.of();
    }

    @Override
    public Plan plan(SignerKey key, List<NonZeroPoint> derived) {
        return new PsbtPlan(this, new Planner(psbt, wallets, key, derived).decide());
    }
}
