package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.math.SquareRoot;
import java.util.List;

/** y = y^((p + 1) / 4) for a batch: two vectors at a time, and a lone one in 10×26 limbs, which is faster. */
final class LaneRoots {
    private final LaneField f;
    private final SquareRoot<double[]> root;
    private final List<double[]> oneVector;
    private final List<double[]> twoVectors;
    private final SquareRoot<FieldElement> loneRoot = new SquareRoot<>(new FieldArithmetic());

    LaneRoots(LaneField f) {
        this.f = f;
        root = new SquareRoot<>(f);
        oneVector = List.of(f.element());
        twoVectors = List.of(f.element(), f.element());
    }

    void raise(List<CurveTask> tasks) {
        if (tasks.size() == 1) {
            loneRoot.raise(List.of(tasks.get(0).point().y()));
            return;
        }
        for (int first = 0; first < tasks.size(); first += 2 * LANES) {
            List<double[]> values = tasks.size() - first > LANES ? twoVectors : oneVector;
            for (int i = 0; i < values.size() * LANES; i++) {
                f.set(
                        values.get(i / LANES),
                        i % LANES,
                        LaneGroups.inLane(tasks, first, i).point().y());
            }
            root.raise(values);
            for (int i = 0; i < 2 * LANES && first + i < tasks.size(); i++) {
                f.get(tasks.get(first + i).point().y(), values.get(i / LANES), i % LANES);
            }
        }
    }
}
