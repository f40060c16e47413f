package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.chains.internal.bitcoin.psbt.Derivation;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Proves outputs to be change by registered descriptors. It serves once.
 *
 * <p>Change returns to where it came from, so every input that we sign must belong to the output's wallet. One such
 * input would not do: anyone can pay a wallet dust, and could then move another wallet's coins into it, uncounted.
 */
final class DescriptorChange {
    /** A descriptor is equal only to itself. */
    private record Position(Descriptor descriptor, int branch, int index) {}

    private final Map<Position, byte[]> scripts = new HashMap<>();
    private final List<Descriptor> registered;
    private int derivedKeys;

    DescriptorChange(List<Descriptor> registered) {
        this.registered = registered;
    }

    /** Adds to the outputs that are change, given the inputs that we sign, of which there is at least one. */
    void prove(PsbtDocument psbt, List<Spend> signed, BitSet change) {
        List<Descriptor> wallet = walletOf(signed.get(0));
        BitSet found = new BitSet();
        for (int i = 0; i < psbt.outputs().size() && !wallet.isEmpty(); i++) {
            byte[] script = psbt.transaction().outputs().get(i).script();
            int[] indexes = indexes(psbt.outputs().get(i), Change.INDEXES - 1);
            found.set(i, !change.get(i) && wallet.stream().anyMatch(one -> derives(one, script, indexes)));
        }
        if (!found.isEmpty()
                && signed.stream().allMatch(spend -> wallet.stream().anyMatch(one -> owns(one, spend)))) {
            change.or(found);
        }
    }

    private List<Descriptor> walletOf(Spend spend) {
        List<Descriptor> owners =
                registered.stream().filter(one -> owns(one, spend)).toList();
        return registered.stream()
                .filter(one -> owners.stream().anyMatch(one::isSameWallet))
                .toList();
    }

    /** Coins that came to a far index were found, so any index will do. */
    private boolean owns(Descriptor descriptor, Spend spend) {
        return derives(descriptor, spend.utxo().script(), indexes(spend.map(), Integer.MAX_VALUE));
    }

    private boolean derives(Descriptor descriptor, byte[] script, int[] hinted) {
        for (int index : descriptor.isRanged() ? hinted : new int[] {0}) {
            for (int branch = 0; branch < descriptor.branches(); branch++) {
                if (Arrays.equals(
                        script, scripts.computeIfAbsent(new Position(descriptor, branch, index), this::derive))) {
                    return true;
                }
            }
        }
        return false;
    }

    private byte[] derive(Position position) {
        derivedKeys += position.descriptor.keys();
        if (derivedKeys > Limits.DESCRIPTOR_KEYS) {
            throw Place.of("psbt")
                    .refuse("needs more than " + Limits.DESCRIPTOR_KEYS
                            + " keys derived from descriptors to prove its change; split the transaction");
        }
        return position.descriptor.script(position.branch, position.index);
    }

    /** Where to look: the last step of each derivation. Nothing else in them is believed, or needed. */
    private static int[] indexes(FieldMap map, int highest) {
        return Derivation.allOf(map).stream()
                .map(Derivation::path)
                .filter(path -> path.length > 0)
                .mapToInt(path -> path[path.length - 1])
                .filter(index -> index >= 0 && index <= highest)
                .distinct()
                .toArray();
    }
}
