package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A receiver's spend keys B_m, one for each address. They are public. Immutable. */
final class Labels {
    /** Stands for the address without a label. */
    static final int NONE = -1;

    static final int CHANGE = 0;

    /** Up to here, adding each B_m to t·G costs less than lifting two outputs and taking t·G from both signs of each. */
    private static final int FEW = 8;

    /** Sorted, from {@link #NONE} on. */
    private final int[] labels;

    private final Map<X, Integer> byX = new HashMap<>();

    /** The key of each label, if they are few; else none. */
    final List<Affine<FieldElement>> few = new ArrayList<>();

    Labels(SigningKey scanKey, NonZeroPoint spendKey, int[] wanted) {
        if (Arrays.stream(wanted).anyMatch(label -> label < 0)) {
            throw new IllegalArgumentException("a label must not be negative");
        }
        labels = IntStream.concat(IntStream.of(NONE, CHANGE), Arrays.stream(wanted))
                .sorted()
                .distinct()
                .toArray();
        enter(NONE, spendKey);
        for (int from = 1; from < labels.length; from += Engine.batchSize()) {
            int[] some = Arrays.copyOfRange(labels, from, Math.min(labels.length, from + Engine.batchSize()));
            List<NonZeroPoint> keys = keysOf(scanKey, spendKey, some);
            for (int i = 0; i < some.length; i++) {
                enter(some[i], keys.get(i));
            }
        }
    }

    /** B_m = B_spend + hash(b_scan ‖ m)·G. */
    static List<NonZeroPoint> keysOf(SigningKey scanKey, NonZeroPoint spendKey, int... labels) {
        Tweaks tweaks = new Tweaks();
        try (Temporaries secret = new Temporaries()) {
            List<NonZeroPoint> offsets = Engine.shared()
                    .run(Arrays.stream(labels)
                            .mapToObj(m -> secret.of(tweaks.ofLabel(scanKey, m)).derivingPublicKey())
                            .toList());
            return Point.normalizeAll(offsets.stream().map(spendKey::add).toList()).stream()
                    .map(key -> key.toNonZero().orElseThrow())
                    .toList();
        }
    }

    boolean contains(int label) {
        return Arrays.binarySearch(labels, label) >= 0;
    }

    /** Of the key at this place in {@link #few}. */
    int labelAt(int place) {
        return labels[place];
    }

    /** Null unless a B_m, or its negation, has this x. */
    @Nullable
    Integer labelOfVar(@Nullable X x) {
        return byX.get(x);
    }

    private void enter(int label, NonZeroPoint key) {
        byX.put(X.of(key.toXOnly(), 0), label);
        if (labels.length <= FEW) {
            few.add(Chords.affine(key));
        }
    }
}
