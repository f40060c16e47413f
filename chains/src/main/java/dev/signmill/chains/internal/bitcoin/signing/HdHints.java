package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.psbt.Derivation;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.spending.Spend;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The derivations of a PSBT that may lead below an HD key: those under its fingerprint and, if it is no master key, those
 * that pass through its child number at its depth. One counts only once the derived key equals the stated one.
 */
final class HdHints {
    /** The index is into {@link #paths}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Hint(int index, byte[] statedKey) {}

    private final SignerKey key;
    private final List<HdPath> paths = new ArrayList<>();
    private final Map<HdPath, Integer> indexes = new HashMap<>();
    private final List<List<Hint>> inputs = new ArrayList<>();
    private final List<List<Hint>> outputs = new ArrayList<>();

    HdHints(PsbtDocument psbt, SignerKey key) {
        this.key = key;
        psbt.inputs().forEach(map -> inputs.add(Spend.isFinal(map) ? List.of() : hints(map, true)));
        psbt.outputs().forEach(map -> outputs.add(hints(map, false)));
    }

    /** Each once. */
    List<HdPath> paths() {
        return List.copyOf(paths);
    }

    /** Given the public key at each of the paths. */
    List<OwnKey> ofInput(int index, List<NonZeroPoint> derived, BitcoinHashes hashes) {
        return confirmed(inputs.get(index), derived, hashes);
    }

    List<OwnKey> ofOutput(int index, List<NonZeroPoint> derived, BitcoinHashes hashes) {
        return confirmed(outputs.get(index), derived, hashes);
    }

    private List<OwnKey> confirmed(List<Hint> hints, List<NonZeroPoint> derived, BitcoinHashes hashes) {
        List<OwnKey> keys = new ArrayList<>(hints.size());
        for (Hint hint : hints) {
            int size = hint.statedKey.length;
            OwnKey own = OwnKey.of(paths.get(hint.index), derived.get(hint.index), size != 65, hashes);
            if (Arrays.equals(hint.statedKey, size == 32 ? own.xOnly() : own.encoded())) {
                keys.add(own);
            }
        }
        return keys;
    }

    private List<Hint> hints(FieldMap map, boolean isInput) {
        List<Hint> hints = new ArrayList<>(1);
        int depth = key.depth();
        for (Derivation derivation : Derivation.allOf(map)) {
            int[] steps = derivation.path();
            if (derivation.fingerprint() == key.fingerprint()) {
                if (isInput && steps.length > Limits.PATH_STEPS) {
                    throw map.place()
                            .refuse("has a derivation of " + steps.length + " steps, and the limit is "
                                    + Limits.PATH_STEPS + "; import a key that lies further down the path");
                }
                add(hints, HdPath.of(steps), derivation, isInput);
            }
            if (depth > 0 && steps.length >= depth && steps[depth - 1] == key.childNumber()) {
                add(hints, HdPath.of(Arrays.copyOfRange(steps, depth, steps.length)), derivation, isInput);
            }
        }
        return hints;
    }

    private void add(List<Hint> hints, HdPath path, Derivation derivation, boolean isInput) {
        if (path.length() > Limits.PATH_STEPS || !(isInput || Change.isScanned(path))) {
            return;
        }
        int index = indexes.computeIfAbsent(path, unknown -> paths.size());
        if (index == Limits.PATHS) {
            throw Place.of("psbt")
                    .refuse("names more than " + Limits.PATHS + " paths of the key; split the transaction");
        }
        if (index == paths.size()) {
            paths.add(path);
        }
        hints.add(new Hint(index, derivation.publicKey()));
    }
}
