package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneTables.WIDE_WIDTH;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Projective;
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
    private static final int WIDTH = 5;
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
    private final Slots<Group> groups;
    private final SplitScalar split = new SplitScalar();
    private final int[] digits = new int[2 * WINDOWS];
    private final LaneResults results;

    /** The scratch of one vector of items. */
    private static final class Group {
        /** P, 3P, 5P, … */
        final Slots<Affine<double[]>> odd;

        /** 2P, 4P, 8P, … */
        final Slots<Affine<double[]>> even;

        final Slots<Projective<double[]>> doubled;

        /** Two for each window of k, then two for each of g. The first of each pair becomes their sum. */
        final Slots<Affine<double[]>> addends;

        Group(LaneField f) {
            odd = new Slots<>(() -> Affine.create(f));
            even = new Slots<>(() -> Affine.create(f));
            doubled = new Slots<>(() -> Projective.create(f));
            addends = new Slots<>(() -> Affine.create(f));
        }

        Affine<double[]> addend(int window, int half) {
            return addends.get(2 * window + half);
        }
    }

    LaneCombiner(LaneField f, LaneTables tables, LaneResults results) {
        this.results = results;
        this.f = f;
        wide = tables.wide;
        beta = f.broadcast(Curve.BETA);
        batch = new AffineBatch<>(f);
        sum = new JacobianSum<>(f);
        result = Projective.create(f);
        groups = new Slots<>(() -> new Group(f));
    }

    void combineVar(List<CurveTask> tasks) {
        for (int from = 0; from < tasks.size(); from += CHUNK) {
            int count = (Math.min(CHUNK, tasks.size() - from) + LANES - 1) / LANES;
            for (int i = 0; i < count; i++) {
                load(groups.get(i), tasks, from + i * LANES);
            }
            buildTables(count);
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

    /** Spare lanes repeat the last item. */
    static CurveTask inLane(List<CurveTask> tasks, int first, int lane) {
        return tasks.get(Math.min(first + lane, tasks.size() - 1));
    }

    private void load(Group group, List<CurveTask> tasks, int first) {
        Affine<double[]> point = group.odd.get(0);
        for (int lane = 0; lane < LANES; lane++) {
            f.set(point.x(), lane, inLane(tasks, first, lane).point().x());
            f.set(point.y(), lane, inLane(tasks, first, lane).point().y());
        }
        sum.set(point);
        for (int level = 0; level < WIDTH - 1; level++) {
            sum.twice();
            sum.toProjective(group.doubled.get(level));
            batch.normalize(group.even.get(level), group.doubled.get(level));
        }
    }

    /** Each level doubles the tables: adding 2P, then 4P, and so on, to all that is there. */
    private void buildTables(int count) {
        batch.flushNormalized();
        for (int level = 0; level < WIDTH - 1; level++) {
            for (int i = 0; i < count; i++) {
                Group group = groups.get(i);
                for (int known = 0; known < 1 << level; known++) {
                    Affine<double[]> next = group.odd.get(known + (1 << level));
                    next.set(f, group.odd.get(known));
                    batch.add(next, group.even.get(level));
                }
            }
            batch.flushSums();
        }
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
