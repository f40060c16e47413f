package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.Slots;
import java.util.List;

/** Items in groups of one for each lane, with the odd multiples of each item's public point. */
final class LaneGroups {
    /** Of the windows that the tables serve. */
    static final int WIDTH = 5;

    private final LaneField f;
    private final AffineBatch<double[]> batch;
    private final JacobianSum<double[]> sum;
    final Slots<Group> groups;

    /** The scratch of one vector of items. Only the addends can be secret. */
    static final class Group {
        /** P, 3P, 5P, … */
        final Slots<Affine<double[]>> odd;

        /** 2P, 4P, 8P, … */
        final Slots<Affine<double[]>> even;

        final Slots<Projective<double[]>> doubled;

        /** Two for each window of k, then two for each of any g. The first of each pair becomes their sum. */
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

    /** It works in its owner's batch and sum. */
    LaneGroups(LaneField f, AffineBatch<double[]> batch, JacobianSum<double[]> sum) {
        this.f = f;
        this.batch = batch;
        this.sum = sum;
        groups = new Slots<>(() -> new Group(f));
    }

    /** Fills the tables of so many groups, from that task on. */
    void fill(List<CurveTask> tasks, int from, int count) {
        for (int i = 0; i < count; i++) {
            load(groups.get(i), tasks, from + i * LANES);
        }
        buildTables(count);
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
}
