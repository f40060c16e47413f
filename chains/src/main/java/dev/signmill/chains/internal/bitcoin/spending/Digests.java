package dev.signmill.chains.internal.bitcoin.spending;

import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.transaction.LegacySighash;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.WitnessSighash;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The digest that a signature on an input covers, by the algorithm that its script asks for. One thread at a time. */
public final class Digests {
    private final Transaction transaction;
    private final List<Spend> spends;
    private @Nullable LegacySighash legacy;
    private @Nullable WitnessSighash witness;

    /** Refuses a transaction whose legacy inputs would take too long to hash. */
    public Digests(Transaction transaction, List<Spend> spends) {
        this.transaction = transaction;
        this.spends = spends;
        long count =
                spends.stream().filter(spend -> spend.kind() == Kind.LEGACY).count();
        if (count > 0 && count * transaction.withoutWitnesses().length > Limits.LEGACY_HASHED_BYTES) {
            throw Place.of("psbt")
                    .refuse("has " + count + " legacy inputs, which each hash the whole transaction, and the limit is "
                            + Limits.LEGACY_HASHED_BYTES + " bytes in all; split the transaction");
        }
    }

    /** Of a legacy or SegWit input. */
    public byte[] ecdsa(Spend spend, int type) {
        if (spend.kind() == Kind.SEGWIT) {
            return witness().segwit(spend.index(), spend.script(), type);
        }
        if (legacy == null) {
            legacy = new LegacySighash(transaction);
        }
        return legacy.digest(spend.index(), spend.script(), type);
    }

    public boolean hasTaproot(Spend spend, int type) {
        return witness().hasTaprootDigest(spend.index(), type);
    }

    /** For the key path if there is no leaf. */
    public byte[] taproot(Spend spend, @Nullable TapLeaf leaf, int type) {
        return witness().taproot(spend.index(), leaf == null ? null : leaf.hash(), type);
    }

    private WitnessSighash witness() {
        if (witness == null) {
            witness = new WitnessSighash(
                    transaction, spends.stream().map(Spend::utxo).toList());
        }
        return witness;
    }
}
