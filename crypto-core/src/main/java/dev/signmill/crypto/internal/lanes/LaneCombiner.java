package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneGroups.inLane;
import static dev.signmill.crypto.internal.lanes.LaneTables.WIDE_WIDTH;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.lanes.LaneGroups.Group;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.List;

/**
 * g·G + k·P with one item in each lane, for public values. Fixed windows of odd digits keep the lanes in step.
 *
 * <p>Only two kinds of addition share inversions: a·P + b·P with a ≠ ±b, for the table, and a·P + b·λP, for a window,
 * with a and b small. No point of the curve makes either degenerate, so no item can spoil another. The main chain may
 * meet equal or opposite points. That shows as z = 0 in that lane alone, and the scalar path then redoes the item.
 */
final class LaneCombiner {
    private static final int WIDTH = LaneGroups.WIDTH;
    private static final int WINDOWS = SplitScalar.windows(WIDTH);
    private static final int WIDE_WINDOWS = SplitScalar.windows(WIDE_WIDTH);

    /** Items that share inversions; their scratch, about 9 KiB each, should stay in the L2 cache. */
    private static final int CHUNK = 32;

    private final LaneField f;
    private final double[] wide;
    private final double[] beta;
    private final AffineBatch<double[]> batch;
    private final JacobianSum<double[]> sum;
    private final Projective<double[]> result;
    private final LaneGroups multiples;
    private final Slots<Group> groups;
    private final SplitScalar split = new SplitScalar();
    private final int[] digits = new int[2 * WINDOWS];
    private final LaneResults results;

    LaneCombiner(LaneField f, LaneTables tables, LaneResults results) {
        this.results = results;
        this.f = f;
        wide = tables.wide;
        beta = f.broadcast(Curve.BETA);
        batch = new AffineBatch<>(f);
        sum = new JacobianSum<>(f);
        result = Projective.create(f);
        multiples = new LaneGroups(f, batch, sum);
        groups = multiples.groups;
    }

    void combineVar(List<CurveTask> tasks) {
        batch.wipe();
        for (int from = 0; from < tasks.size(); from += CHUNK) {
            int count = (Math.min(CHUNK, tasks.size() - from) + LANES - 1) / LANES;
            multiples.fill(tasks, from, count);
            for (int i = 0; i < count; i++) {
                pairDigits(groups.get(i), tasks, from + i * LANES);
            }
            batch.flushSums();
            for (int i = 0; i < count; i++) {
                chain(groups.get(i));
                results.takeVar(result, LANES, tasks, from + i * LANES);
            }
        }
        results.finish(tasks);
    }

    private void pairDigits(Group group, List<CurveTask> tasks, int first) {
        for (int lane = 0; lane < LANES; lane++) {
            split.oddDigits(digits, inLane(tasks, first, lane).k(), WIDTH);
            for (int i = 0; i < 2 * WINDOWS; i++) {
                Affine<double[]> entry = group.odd.get(OddDigit.index(digits[i]));
                Affine<double[]> addend = group.addends.get(i);
                f.copyLane(addend.x(), lane, entry.x(), lane, 1);
                f.copyLane(addend.y(), lane, entry.y(), lane, Integer.signum(digits[i]));
            }
            split.oddDigits(digits, inLane(tasks, first, lane).g(), WIDE_WIDTH);
            for (int i = 0; i < 2 * WIDE_WINDOWS; i++) {
                int place = PointRows.place(OddDigit.index(digits[i]), digits[i]);
                Affine<double[]> addend = group.addends.get(2 * WINDOWS + i);
                PointRows.read(addend.x(), addend.y(), lane, wide, place);
            }
        }
        for (int window = 0; window < WINDOWS + WIDE_WINDOWS; window++) {
            Affine<double[]> timesLambda = group.addend(window, 1);
            f.mul(timesLambda.x(), timesLambda.x(), beta);
            batch.add(group.addend(window, 0), timesLambda);
        }
    }

    private void chain(Group group) {
        sum.set(group.addend(WINDOWS - 1, 0));
        for (int window = WINDOWS - 2; window >= 0; window--) {
            for (int i = 0; i < WIDTH; i++) {
                sum.twice();
            }
            sum.add(group.addend(window, 0));
            if (window * WIDTH % WIDE_WIDTH == 0) {
                sum.add(group.addend(WINDOWS + window * WIDTH / WIDE_WIDTH, 0));
            }
        }
        sum.toProjective(result);
    }
}
