package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.SIZE;
import static dev.signmill.crypto.internal.lanes.LaneGroups.inLane;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.lanes.LaneGroups.Group;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * k·P with one item in each lane, in constant time. A window adds a·P + b·λP, for the digits a and b of k's halves.
 *
 * <p>The sum so far is A·P + B·λP with A and B even, and the digits are odd. So an addition degenerates only if
 * (A ± a, B ± b) is a pair other than (0, 0) with x + λy ≡ 0, and every such pair has a coordinate above 2^127. Before
 * the last window A and B are below 2^125; the last alone needs the complete formulas.
 */
final class LaneMultiplier {
    private static final int WIDTH = LaneGroups.WIDTH;
    private static final int WINDOWS = SplitScalar.windows(WIDTH);
    private static final int ENTRIES = 1 << (WIDTH - 1);

    /** Items that share inversions; their scratch, about 7 KiB each, should stay in the L2 cache. */
    private static final int CHUNK = 64;

    /** Fewer items than this go faster one by one. */
    private static final int SHARED_FROM = 3;

    private final LaneField f;
    private final LoneMultiplier lone;
    private final double[] beta;
    private final AffineBatch<double[]> batch;
    private final JacobianSum<double[]> sum;
    private final CompleteFormulas<double[]> complete;
    private final Projective<double[]> result;
    private final Projective<double[]> lastAddend;
    private final LaneGroups multiples;
    private final Slots<Group> groups;
    private final Consumer<Group> groupWiper;
    private final SplitScalar split = new SplitScalar();
    private final int[] digits = new int[2 * WINDOWS];
    private final double[] laneDigits = new double[2 * WINDOWS * LANES];
    private final double[][] table = new double[ENTRIES][2 * SIZE];
    private final double[] mismatch = new double[LANES];
    private final Normalizer normalizer = new Normalizer();

    LaneMultiplier(LaneField f) {
        this.f = f;
        lone = new LoneMultiplier(f);
        beta = f.broadcast(Curve.BETA);
        batch = new AffineBatch<>(f);
        sum = new JacobianSum<>(f);
        complete = new CompleteFormulas<>(f);
        result = Projective.create(f);
        lastAddend = Projective.create(f);
        multiples = new LaneGroups(f, batch, sum);
        groups = multiples.groups;
        Consumer<Affine<double[]>> pointWiper = p -> p.clear(f);
        groupWiper = group -> group.addends.wipe(pointWiper);
    }

    void multiply(List<CurveTask> tasks) {
        try {
            if (tasks.size() < SHARED_FROM) {
                for (int i = 0; i < tasks.size(); i++) {
                    lone.multiply(normalizer.input(i), tasks.get(i));
                }
            } else {
                multiplyInChunks(tasks);
            }
            normalizer.finish(tasks);
        } finally {
            normalizer.wipe();
        }
    }

    private void multiplyInChunks(List<CurveTask> tasks) {
        try {
            for (int from = 0; from < tasks.size(); from += CHUNK) {
                int count = (Math.min(CHUNK, tasks.size() - from) + LANES - 1) / LANES;
                multiples.fill(tasks, from, count);
                for (int i = 0; i < count; i++) {
                    recode(tasks, from + i * LANES);
                    pairDigits(groups.get(i));
                }
                batch.flushSums();
                for (int i = 0; i < count; i++) {
                    chain(groups.get(i).addends);
                    unload(tasks, from + i * LANES);
                }
            }
            LaneField.requireNoMismatch(mismatch);
        } finally {
            wipe();
        }
    }

    private void recode(List<CurveTask> tasks, int first) {
        for (int lane = 0; lane < LANES; lane++) {
            split.oddDigits(digits, inLane(tasks, first, lane).k(), WIDTH);
            for (int i = 0; i < digits.length; i++) {
                laneDigits[i * LANES + lane] = digits[i];
            }
        }
    }

    private void pairDigits(Group group) {
        for (int i = 0; i < ENTRIES; i++) {
            f.setEntry(table[i], group.odd.get(i).x(), group.odd.get(i).y(), 2 * i + 1);
        }
        for (int i = 0; i < digits.length; i++) {
            Affine<double[]> addend = group.addends.get(i);
            f.select(addend.x(), addend.y(), mismatch, table, laneDigits, i * LANES);
            if (i % 2 == 1) {
                f.mul(addend.x(), addend.x(), beta);
                batch.add(group.addends.get(i - 1), addend);
            }
        }
    }

    private void chain(Slots<Affine<double[]>> addends) {
        sum.set(addends.get(2 * (WINDOWS - 1)));
        for (int window = WINDOWS - 2; window >= 0; window--) {
            for (int i = 0; i < WIDTH; i++) {
                sum.twice();
            }
            if (window > 0) {
                sum.add(addends.get(2 * window));
            }
        }
        sum.toProjective(result);
        lastAddend.set(f, addends.get(0));
        complete.add(result, result, lastAddend);
    }

    private void unload(List<CurveTask> tasks, int first) {
        for (int lane = 0; lane < LANES && first + lane < tasks.size(); lane++) {
            Projective<FieldElement> r = normalizer.input(first + lane);
            f.get(r.x(), result.x(), lane);
            f.get(r.y(), result.y(), lane);
            f.get(r.z(), result.z(), lane);
        }
    }

    private void wipe() {
        groups.wipe(groupWiper);
        split.wipe();
        Arrays.fill(digits, 0);
        Arrays.fill(laneDigits, 0);
        Arrays.fill(mismatch, 0);
        result.setInfinity(f);
        lastAddend.setInfinity(f);
        f.wipe();
        batch.wipe();
        sum.wipe();
        complete.wipe();
    }
}
