package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.spending.Digests;
import dev.signmill.chains.internal.bitcoin.spending.Fees;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.spending.Spend.Kind;
import dev.signmill.chains.internal.bitcoin.spending.SpendReader;
import dev.signmill.chains.internal.bitcoin.spending.TaprootKeys;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Judges one PSBT for one key. All refusals come from here, before anything is signed. It serves once. */
final class Planner {
    private static final Place PSBT = Place.of("psbt");

    private final BitcoinHashes hashes = new BitcoinHashes();
    private final TaprootKeys taprootKeys = new TaprootKeys();
    private final PsbtDocument psbt;
    private final List<Descriptor> wallets;
    private final SignerKey key;
    private final List<NonZeroPoint> derived;

    /** Null for a single key. */
    private final @Nullable HdHints hints;

    /**
     * What was decided.
     *
     * @param slots for each input, the signatures that we give it
     * @param change the indexes of the outputs that are proved to be change
     * @param unproved why the fee is not proved, or null
     */
    record Decision(
            List<Spend> spends,
            List<List<Slot>> slots,
            BitSet change,
            long fee,
            @Nullable String unproved) {}

    Planner(PsbtDocument psbt, List<Descriptor> wallets, SignerKey key, List<NonZeroPoint> derived) {
        this.psbt = psbt;
        this.wallets = wallets;
        this.key = key;
        this.derived = derived;
        hints = key.hd() ? new HdHints(psbt, key) : null;
    }

    Decision decide() {
        Payments.requireInputsAndOutputs(psbt.transaction(), PSBT);
        List<KeyRing> rings = rings();
        List<Spend> spends = spends(rings);
        long fee = Fees.of(psbt.transaction(), spends);
        List<List<Slot>> slots = slots(spends, rings);
        List<Slot> all = slots.stream().flatMap(List::stream).toList();
        if (all.isEmpty()) {
            throw nothingToSign(spends);
        }
        Fees.cap(fee, psbt.transaction(), spends);
        // A SegWit signature covers its own input's amount, and a Taproot signature every input's.
        boolean signaturesCoverAmounts = spends.size() == 1 || all.stream().allMatch(Slot::isTaproot);
        return new Decision(
                spends, slots, change(spends, slots), fee, signaturesCoverAmounts ? null : Fees.missingParent(spends));
    }

    private List<KeyRing> rings() {
        int count = psbt.inputs().size();
        List<KeyRing> rings = new ArrayList<>(count);
        KeyRing single = new KeyRing(hints == null ? List.of(itself(true), itself(false)) : List.of());
        for (int i = 0; i < count; i++) {
            rings.add(hints == null ? single : new KeyRing(hints.ofInput(i, derived, hashes)));
        }
        return rings;
    }

    private List<Spend> spends(List<KeyRing> rings) {
        SpendReader reader = new SpendReader(psbt, taprootKeys);
        List<Spend> spends = new ArrayList<>(rings.size());
        for (int i = 0; i < rings.size(); i++) {
            Spend spend = reader.read(i);
            if (spend == null) {
                throw psbt.inputs()
                        .get(i)
                        .place()
                        .refuse("does not say what it spends, so the fee is unknown; add its non_witness_utxo"
                                + " or, for SegWit, at least its witness_utxo");
            }
            for (OwnKey own : rings.get(i).keys()) {
                if (spend.kind() == Kind.UNKNOWN
                        && !spend.map().has(FieldType.REDEEM_SCRIPT)
                        && own.isNestedIn(spend.script(), hashes)) {
                    spend = reader.withRedeemScript(spend, own.p2wpkh());
                }
            }
            spends.add(spend);
        }
        return spends;
    }

    private List<List<Slot>> slots(List<Spend> spends, List<KeyRing> rings) {
        SlotFinder finder = new SlotFinder(new Digests(psbt.transaction(), spends), taprootKeys);
        List<List<Slot>> slots = new ArrayList<>(spends.size());
        int count = 0;
        for (Spend spend : spends) {
            KeyRing ring = rings.get(spend.index());
            List<Slot> found = finder.find(spend, ring);
            if (found.isEmpty() && key.hd() && !ring.keys().isEmpty()) {
                throw spend.map()
                        .place()
                        .refuse("names our key at "
                                + spelling(ring.keys().get(0).path()) + ", but has no script with that key"
                                + " in it; add its redeem_script, witness_script or Taproot fields, or correct the"
                                + " derivation");
            }
            count += found.size();
            if (count > Limits.SIGNATURES) {
                throw PSBT.refuse("needs more than " + Limits.SIGNATURES + " signatures; split the transaction");
            }
            slots.add(found);
        }
        return slots;
    }

    private BitSet change(List<Spend> spends, List<List<Slot>> slots) {
        List<Spend> signed = spends.stream()
                .filter(spend -> !slots.get(spend.index()).isEmpty())
                .toList();
        Change change = new Change(taprootKeys);
        signed.forEach(
                spend -> change.spent(slots.get(spend.index()), spend.utxo().amount()));
        // A single key's other encoding is another wallet, unless this transaction spends from it.
        boolean spendsOther = slots.stream()
                .flatMap(List::stream)
                .anyMatch(slot -> slot.signer().isCompressed() != key.compressed());
        List<OwnKey> single = spendsOther ? List.of(itself(true), itself(false)) : List.of(itself(key.compressed()));
        BitSet proved = new BitSet();
        for (int i = 0; i < psbt.outputs().size(); i++) {
            Output output = psbt.transaction().outputs().get(i);
            if (Change.isSpendable(output.script(), key)) {
                proved.set(
                        i,
                        hints == null
                                ? change.pays(output.script(), single)
                                : change.paysChild(output, hints.ofOutput(i, derived, hashes)));
            }
        }
        new DescriptorChange(wallets).prove(psbt, signed, proved);
        return proved;
    }

    /** An {@code m/} would read as if the path began at the master key. */
    private String spelling(HdPath path) {
        return path.toString().substring(key.depth() > 0 && path.length() > 0 ? "m/".length() : 0);
    }

    private OwnKey itself(boolean compressed) {
        return OwnKey.of(HdPath.EMPTY, key.publicKey(), compressed, hashes);
    }

    private BadPayloadException nothingToSign(List<Spend> spends) {
        if (spends.stream().allMatch(spend -> spend.kind() == Kind.FINAL)) {
            return PSBT.refuse("nothing was signed, since every input is final already; extract and broadcast it");
        }
        return PSBT.refuse("nothing was signed, since no open input "
                + (key.hd()
                        ? "has a derivation that leads to a child of this key (fingerprint "
                                + HexFormat.of().toHexDigits(key.fingerprint())
                                + "); check the key, and add the inputs' derivations"
                        : "has this key in its script; check the key, and add any redeem_script or witness_script"));
    }
}
