package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.Comb.GENERATOR_WIDTH;
import static dev.signmill.crypto.internal.lanes.Comb.KEY_WIDTH;
import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.Arrays;
import java.util.List;

/**
 * g·G + k·P with one item in each lane, for public values whose P has a {@link Comb}: no doublings, and 64 additions.
 *
 * <p>Each half of each scalar is summed by itself, from its lowest window, in affine additions that share inversions.
 * There every addend is a larger multiple than the sum so far, so none degenerates and no item can spoil another. The
 * four sums may be equal or opposite; that shows as z = 0 in that lane alone.
 */
final class CombCombiner {
    /** The halves of g, then those of k. */
    private static final int PARTS = 4;

    private static final int GENERATOR_WINDOWS = SplitScalar.windows(GENERATOR_WIDTH);
    private static final int KEY_WINDOWS = SplitScalar.windows(KEY_WIDTH);

    private final LaneField f;
    private final LaneResults results;
    private final double[] beta;
    private final AffineBatch<double[]> batch;
    private final JacobianSum<double[]> total;
    private final Projective<double[]> result;
    private final Slots<Affine<double[]>> sums;
    private final Slots<Affine<double[]>> addends;
    private final SplitScalar split = new SplitScalar();
    private final int[] digits = new int[2 * KEY_WINDOWS];

    /** For each vector of items. */
    private final Slots<Group> groups = new Slots<>(Group::new);

    /** For each lane, its tables; and for each window and half, each lane's {@linkplain Comb#place place} in them. */
    private static final class Group {
        final double[][] generator = new double[LANES][];
        final double[][] keys = new double[LANES][];
        final int[] ofGenerator = new int[2 * GENERATOR_WINDOWS * LANES];
        final int[] ofKeys = new int[2 * KEY_WINDOWS * LANES];
    }

    CombCombiner(LaneField f, LaneResults results) {
        this.f = f;
        this.results = results;
        beta = f.broadcast(Curve.BETA);
        batch = new AffineBatch<>(f);
        total = new JacobianSum<>(f);
        result = Projective.create(f);
        sums = new Slots<>(() -> Affine.create(f));
        addends = new Slots<>(() -> Affine.create(f));
    }

    /** Each task's point is the one that the key's table of the same index was built for. */
    void combineVar(List<CurveTask> tasks, double[] generator, List<double[]> keys) {
        batch.wipe();
        int count = (tasks.size() + LANES - 1) / LANES;
        for (int i = 0; i < count * LANES; i++) {
            // Spare lanes repeat the last item.
            int item = Math.min(i, tasks.size() - 1);
            Group group = groups.get(i / LANES);
            group.generator[i % LANES] = generator;
            group.keys[i % LANES] = keys.get(item);
            recode(group.ofGenerator, i % LANES, tasks.get(item).g(), GENERATOR_WIDTH);
            recode(group.ofKeys, i % LANES, tasks.get(item).k(), KEY_WIDTH);
        }
        for (int window = 0; window < KEY_WINDOWS; window++) {
            for (int i = 0; i < count; i++) {
                lookUp(window == 0 ? sums : addends, i, window);
            }
            for (int i = 0; window > 0 && i < PARTS * count; i++) {
                if (window < GENERATOR_WINDOWS || i % PARTS >= 2) {
                    batch.add(sums.get(i), addends.get(i));
                }
            }
            batch.flushSums();
        }
        for (int i = 0; i < count; i++) {
            // A table that the cache has given up must not live on here.
            Arrays.fill(groups.get(i).keys, generator);
            addParts(i);
            results.takeVar(result, LANES, tasks, i * LANES);
        }
        results.finish(tasks);
    }

    private void recode(int[] places, int lane, ScalarLimbs k, int width) {
        split.oddDigits(digits, k, width);
        for (int i = 0; i < places.length / LANES; i++) {
            places[i * LANES + lane] = Comb.place(width, i >> 1, digits[i]);
        }
    }

    private void lookUp(Slots<Affine<double[]>> entries, int index, int window) {
        Group group = groups.get(index);
        for (int half = 0; half < 2; half++) {
            int from = (2 * window + half) * LANES;
            if (window < GENERATOR_WINDOWS) {
                PointRows.gather(entries.get(PARTS * index + half), group.generator, group.ofGenerator, from);
            }
            PointRows.gather(entries.get(PARTS * index + 2 + half), group.keys, group.ofKeys, from);
        }
    }

    private void addParts(int group) {
        total.set(sums.get(PARTS * group));
        for (int part = 1; part < PARTS; part++) {
            Affine<double[]> sum = sums.get(PARTS * group + part);
            if (part % 2 == 1) {
                f.mul(sum.x(), sum.x(), beta);
            }
            total.add(sum);
        }
        total.toProjective(result);
    }
}
