package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of curve work that every scheme is made of, for a batch. The scalar path and the lane path give the
 * same normalized points. Each point is checked here, in 10×26 arithmetic, and a failed check throws {@link
 * ArithmeticFault}. One thread at a time.
 */
public abstract class CurvePath {
    private final Curve curve = new Curve();

    /** point = g·G in constant time, for g ≠ 0. */
    public final void multiplyGenerator(List<CurveTask> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        computeGeneratorMultiples(tasks);
        requireOnCurve(tasks, "a multiple of G is off the curve");
    }

    /** point = k·point in constant time, for k ≠ 0 and a point on the curve. */
    public final void multiply(List<CurveTask> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        computeMultiples(tasks);
        requireOnCurve(tasks, "a shared point is off the curve");
    }

    private void requireOnCurve(List<CurveTask> tasks, String fault) {
        try {
            for (int i = 0; i < tasks.size(); i++) {
                if (!curve.contains(tasks.get(i).point())) {
                    throw new ArithmeticFault(fault);
                }
            }
        } finally {
            curve.wipe();
        }
    }

    /** point = g·G + k·point, for a point on the curve; infinity comes out {@linkplain Curve#isAbsent absent}. */
    public final void combineVar(List<CurveTask> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        computeCombinationsVar(tasks);
        requireAbsentOrOnCurve(tasks);
    }

    /** {@link #combineVar} where the points are public keys, which a path may remember. It may change k. */
    public final void combineUnderKeysVar(List<CurveTask> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        computeCombinationsUnderKeysVar(tasks);
        requireAbsentOrOnCurve(tasks);
    }

    /**
     * An equation with room for so many terms, or null if this path has no fast way with one. Whoever chose the terms
     * must not have been able to foresee the scalar.
     */
    public @Nullable Equation newEquation(int terms, ScalarLimbs unforeseen) {
        return null;
    }

    private void requireAbsentOrOnCurve(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            Affine<FieldElement> point = tasks.get(i).point();
            if (!Curve.isAbsent(point) && !curve.contains(point)) {
                throw new ArithmeticFault("a sum of points is off the curve");
            }
        }
    }

    /** Finds a y for each normalized x, or makes the point {@linkplain Curve#isAbsent absent}. */
    public final void liftVar(List<CurveTask> tasks) {
        if (tasks.isEmpty()) {
            return;
        }
        for (int i = 0; i < tasks.size(); i++) {
            Affine<FieldElement> point = tasks.get(i).point();
            curve.ySquared(point.y(), point.x());
        }
        computeRootCandidates(tasks);
        for (int i = 0; i < tasks.size(); i++) {
            Affine<FieldElement> point = tasks.get(i).point();
            if (curve.contains(point)) {
                point.y().normalizeVar();
            } else if (curve.excludes(point)) {
                point.y().clear();
            } else {
                throw new ArithmeticFault("a square root does not square back");
            }
        }
    }

    protected abstract void computeGeneratorMultiples(List<CurveTask> tasks);

    protected abstract void computeMultiples(List<CurveTask> tasks);

    protected abstract void computeCombinationsVar(List<CurveTask> tasks);

    protected void computeCombinationsUnderKeysVar(List<CurveTask> tasks) {
        computeCombinationsVar(tasks);
    }

    /** y = ±y^((p + 1) / 4). */
    protected abstract void computeRootCandidates(List<CurveTask> tasks);
}
