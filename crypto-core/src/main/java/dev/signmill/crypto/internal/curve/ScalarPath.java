package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.SquareRoot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One item after another in 10×26 limbs, with one inversion for the batch. Works on any JVM. */
public final class ScalarPath extends CurvePath {
    private final FieldArithmetic f = new FieldArithmetic();
    private final VariableTimeSum sum = new VariableTimeSum(f);
    private final ConstantTimeSum secretSum = new ConstantTimeSum(f);
    private final Projective<FieldElement> factor = Projective.create(f);
    private final SquareRoot<FieldElement> root = new SquareRoot<>(f);
    private final List<FieldElement> lone = new ArrayList<>();
    private final Normalizer normalizer = new Normalizer();

    /** Made on first use, so that a program that only verifies never builds the signing table. */
    private @Nullable GeneratorSum generator;

    @Override
    protected void computeGeneratorMultiples(List<CurveTask> tasks) {
        if (generator == null) {
            generator = new GeneratorSum(f);
        }
        for (int i = 0; i < tasks.size(); i++) {
            generator.multiply(normalizer.input(i), tasks.get(i).g());
        }
        normalizer.finish(tasks);
    }

    @Override
    protected void computeMultiples(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            factor.set(f, tasks.get(i).point());
            secretSum.sum(normalizer.input(i), List.of(new Term(tasks.get(i).k(), factor)));
        }
        normalizer.finish(tasks);
    }

    @Override
    protected void computeCombinationsVar(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            sum.combineVar(normalizer.input(i), tasks.get(i));
        }
        normalizer.finish(tasks);
    }

    @Override
    protected void computeRootCandidates(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            lone.add(tasks.get(i).point().y());
            root.raise(lone);
            lone.clear();
        }
    }
}
