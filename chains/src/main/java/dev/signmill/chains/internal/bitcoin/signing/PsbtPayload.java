package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.spending.SpendReader;
import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    public byte @Nullable [] digest() {
        return null;
    }

    /** The SHA-256 of the outputs that it spends, in order. With the transaction's id, they settle the digests of any key. */
    public byte[] spentOutputsHash() {
        SpendReader reader = new SpendReader(psbt, new TaprootKeys());
        ByteWriter outputs = new ByteWriter(64 * psbt.inputs().size());
        for (int i = 0; i < psbt.inputs().size(); i++) {
            Spend spend = reader.read(i);
            if (spend == null) {
                throw psbt.inputs().get(i).place().refuse("does not say what it spends; add its non_witness_utxo");
            }
            spend.utxo().writeTo(outputs);
        }
        return BitcoinHashes.newSha256().digest(outputs.toBytes());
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
