package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Fixed problems with the scalar path's answers. Between them they reach every kernel, every lane and both ways of
 * summing. Each thread needs its own, from {@link #copy}.
 */
final class KnownAnswers {
    private static final int COUNT = LaneGenerator.AFFINE_FROM + 3;

    /** The scalars, with g·G. */
    private final List<CurveTask> multiples;

    /** g·G + k·P, where P is the next of the multiples. */
    private final List<CurveTask> combinations;

    /** k·P. */
    private final List<CurveTask> products;

    private final List<CurveTask> roots;
    private final List<CurveTask> many = tasks(COUNT);
    private final List<CurveTask> some = new ArrayList<>(many.subList(0, LaneField.LANES + 1));
    private final List<CurveTask> one = new ArrayList<>(many.subList(0, 1));
    private final CurveTask canary = new CurveTask();
    private int turn;

    private KnownAnswers(
            List<CurveTask> multiples, List<CurveTask> combinations, List<CurveTask> products, List<CurveTask> roots) {
        this.multiples = multiples;
        this.combinations = combinations;
        this.products = products;
        this.roots = roots;
    }

    static KnownAnswers compute() {
        KnownAnswers known = new KnownAnswers(tasks(COUNT), tasks(COUNT), tasks(COUNT), tasks(COUNT));
        SplittableRandom fixed = new SplittableRandom(256);
        byte[] bytes = new byte[64];
        for (CurveTask task : known.multiples) {
            fixed.nextBytes(bytes);
            task.g().setBytes(bytes, 0);
            task.k().setBytes(bytes, 32);
        }
        ScalarPath scalar = new ScalarPath();
        scalar.multiplyGenerator(known.multiples);
        scalar.combineVar(known.pose(known.combinations));
        for (int i = 0; i < COUNT; i++) {
            ScalarLimbs logarithm = known.multiples.get((i + 1) % COUNT).g();
            known.products.get(i).g().mul(known.multiples.get(i).k(), logarithm);
        }
        scalar.multiplyGenerator(known.products);
        scalar.liftVar(known.pose(known.roots));
        return known;
    }

    KnownAnswers copy() {
        return new KnownAnswers(multiples, combinations, products, roots);
    }

    /** Throws {@link ArithmeticFault} unless the path gets every answer. Allocates nothing itself. */
    void check(CurvePath path) {
        path.multiplyGenerator(pose(many));
        expect(many, multiples);
        path.multiplyGenerator(pose(some));
        expect(some, multiples);
        path.multiplyGenerator(pose(one));
        expect(one, multiples);
        path.multiply(pose(some));
        expect(some, products);
        path.multiply(pose(one));
        expect(one, products);
        path.combineVar(pose(some));
        expect(some, combinations);
        path.liftVar(pose(some));
        expect(some, roots);
    }

    /** The next known scalar, as a task to ride along in a real batch. */
    CurveTask nextCanary() {
        turn = (turn + 1) % COUNT;
        canary.g().set(multiples.get(turn).g());
        return canary;
    }

    void checkCanary() {
        expect(canary, multiples.get(turn));
    }

    private List<CurveTask> pose(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            CurveTask problem = multiples.get(i);
            tasks.get(i).g().set(problem.g());
            tasks.get(i).k().set(problem.k());
            // The next item's point, so that a path that does nothing gets no answer right.
            tasks.get(i).point().x().set(multiples.get((i + 1) % COUNT).point().x());
            tasks.get(i).point().y().set(multiples.get((i + 1) % COUNT).point().y());
        }
        return tasks;
    }

    static void expect(List<CurveTask> results, List<CurveTask> answers) {
        for (int i = 0; i < results.size(); i++) {
            expect(results.get(i), answers.get(i));
        }
    }

    private static void expect(CurveTask result, CurveTask answer) {
        if (result.point().x().compareVar(answer.point().x()) != 0
                || result.point().y().compareVar(answer.point().y()) != 0) {
            throw new ArithmeticFault("a known answer came out wrong");
        }
    }

    private static List<CurveTask> tasks(int count) {
        List<CurveTask> tasks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            tasks.add(new CurveTask());
        }
        return tasks;
    }
}
