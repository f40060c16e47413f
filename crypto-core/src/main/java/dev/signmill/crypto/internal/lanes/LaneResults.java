package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.curve.VariableTimeSum;
import java.util.List;

/**
 * Takes sums g·G + k·P out of the lanes, and normalizes them together. A z of zero may be infinity, an addition that
 * degenerated, or damage; the scalar path redoes that item.
 */
final class LaneResults {
    private final LaneField f;
    private final VariableTimeSum scalar = new VariableTimeSum(new FieldArithmetic());
    private final Normalizer normalizer = new Normalizer();

    LaneResults(LaneField f) {
        this.f = f;
    }

    /** The first lanes of the sums belong to so many tasks, from the first on, if there are that many. */
    void takeVar(Projective<double[]> sums, int lanes, List<CurveTask> tasks, int first) {
        for (int lane = 0; lane < lanes && first + lane < tasks.size(); lane++) {
            Projective<FieldElement> r = normalizer.input(first + lane);
            f.get(r, sums, lane);
            if (r.z().normalizesToZeroVar()) {
                scalar.combineVar(r, tasks.get(first + lane));
            }
        }
    }

    void finish(List<CurveTask> tasks) {
        normalizer.finish(tasks);
    }
}
