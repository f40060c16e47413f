package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.math.SharedInverse;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The x of P + Q, and if wanted of P − Q, for many pairs with one inversion: 5 or 7 products a pair, where a whole sum of
 * {@code Point}s takes 20. One thread at a time.
 */
final class Chords {
    private final SharedInverse<FieldElement> inverses = new SharedInverse<>(new FieldArithmetic());
    private final List<Affine<FieldElement>> pairs = new ArrayList<>();
    private final FieldElement run = new FieldElement();
    private final FieldElement x = new FieldElement();
    private final byte[] bytes = new byte[32];

    static Affine<FieldElement> affine(NonZeroPoint point) {
        byte[] encoding = point.toUncompressed();
        Affine<FieldElement> affine = new Affine<>(new FieldElement(), new FieldElement());
        affine.x().setBytes(encoding, 1);
        affine.y().setBytes(encoding, 33);
        return affine;
    }

    /** Queues two normalized points. */
    void addVar(Affine<FieldElement> p, Affine<FieldElement> q) {
        pairs.add(p);
        pairs.add(q);
        if (hasChordVar(p, q)) {
            inverses.push(run);
        }
    }

    /** For each pair in turn the sum's x, and then perhaps the difference's. Both are null if P is ±Q. It empties the queue. */
    @Nullable
    X[] finishVar(boolean withDifferences) {
        int each = withDifferences ? 2 : 1;
        @Nullable X[] xs = new X[pairs.size() / 2 * each];
        for (int i = pairs.size() / 2 - 1; i >= 0; i--) {
            Affine<FieldElement> p = pairs.get(2 * i);
            Affine<FieldElement> q = pairs.get(2 * i + 1);
            if (hasChordVar(p, q)) {
                FieldElement inverse = inverses.pop(run);
                xs[each * i] = thirdXVar(x.subtract(q.y(), p.y(), 1), inverse, p, q);
                if (withDifferences) {
                    xs[each * i + 1] = thirdXVar(x.add(q.y(), p.y()), inverse, p, q);
                }
            }
        }
        pairs.clear();
        return xs;
    }

    /** Leaves qx − px in {@link #run}. A sender can make it zero, which would spoil every inverse of the batch. */
    private boolean hasChordVar(Affine<FieldElement> p, Affine<FieldElement> q) {
        return !run.subtract(q.x(), p.x(), 1).normalizesToZeroVar();
    }

    /** (rise / run)² − px − qx. */
    private X thirdXVar(FieldElement rise, FieldElement inverse, Affine<FieldElement> p, Affine<FieldElement> q) {
        x.sqr(x.mul(rise, inverse)).subtract(x, p.x(), 1).subtract(x, q.x(), 1);
        x.normalizeVar().toBytes(bytes, 0);
        return X.of(bytes, 0);
    }
}
