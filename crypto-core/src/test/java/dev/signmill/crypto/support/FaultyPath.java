package dev.signmill.crypto.support;

import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.ScalarPath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The scalar path, with a hook that gets the last task of each call before the checks do. */
public final class FaultyPath extends CurvePath {
    public Consumer<CurveTask> afterMultiple = task -> {};
    public Consumer<CurveTask> afterCombination = task -> {};
    public Consumer<CurveTask> afterRoot = task -> {};

    /** The size of each batch of multiples of G. */
    public final List<Integer> multiples = new ArrayList<>();

    private final ScalarPath sound = new ScalarPath();

    @Override
    protected void computeGeneratorMultiples(List<CurveTask> tasks) {
        multiples.add(tasks.size());
        sound.multiplyGenerator(tasks);
        afterMultiple.accept(tasks.get(tasks.size() - 1));
    }

    @Override
    protected void computeMultiples(List<CurveTask> tasks) {
        sound.multiply(tasks);
        afterMultiple.accept(tasks.get(tasks.size() - 1));
    }

    @Override
    protected void computeCombinationsVar(List<CurveTask> tasks) {
        sound.combineVar(tasks);
        afterCombination.accept(tasks.get(tasks.size() - 1));
    }

    @Override
    protected void computeRootCandidates(List<CurveTask> tasks) {
        tasks.forEach(task -> task.point().y().sqrt(task.point().y()));
        afterRoot.accept(tasks.get(tasks.size() - 1));
    }
}
