package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Equation;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Picks the way to g·G + k·P, by the number of items and by whether P has a table. The ways that the warm-up does not run
 * use no kernel of their own, and sit their known answers when first used, and again after each check of the path's.
 */
final class LaneVerifier {
    /** Up to so many items are faster one by one than in a vector that they do not fill. */
    static final int MOST_LONE = LANES == 4 ? 2 : 4;

    /** The same under keys with tables, where a batch pays 18 inversions. */
    static final int MOST_LONE_WITH_TABLES = LANES == 4 ? 12 : 20;

    private final LaneField f;
    private final VerifyingTables tables;
    private final LaneResults results;
    private final LaneCombiner combiner;
    private final LoneCombiner lone;
    private final CombCombiner combs;
    private final Sightings sightings = new Sightings();
    private final List<CurveTask> withoutTable = new ArrayList<>();
    private final List<CurveTask> withTable = new ArrayList<>();
    private final List<double[]> keyCombs = new ArrayList<>();
    private final byte[] x = new byte[32];
    private final FieldElement y = new FieldElement();
    private boolean combsAreDue = true;
    private boolean bucketsAreDue = true;

    LaneVerifier(LaneField f, LaneTables tables) {
        this.f = f;
        this.tables = tables.verifying;
        results = new LaneResults(f);
        combiner = new LaneCombiner(f, tables, results);
        lone = new LoneCombiner(f);
        combs = new CombCombiner(f, results);
    }

    void combineVar(List<CurveTask> tasks) {
        if (tasks.size() > MOST_LONE) {
            combiner.combineVar(tasks);
        } else if (!tasks.isEmpty()) {
            oneByOne(tasks, List.of());
            checkCombsIfDue();
        }
    }

    /** Counts each point as a key seen, and gives a table to one that is seen often. */
    void combineUnderKeysVar(List<CurveTask> tasks) {
        long now = tables.keys.advance(tasks.size());
        withoutTable.clear();
        withTable.clear();
        keyCombs.clear();
        for (int i = 0; i < tasks.size(); i++) {
            CurveTask task = tasks.get(i);
            KeyTables.Entry entry = findOrAdmit(task.point());
            if (entry == null) {
                withoutTable.add(task);
            } else {
                KeyTables.use(entry, now);
                turnToward(entry, task);
                withTable.add(task);
                keyCombs.add(entry.comb);
            }
        }
        combineVar(withoutTable);
        if (!withTable.isEmpty()) {
            if (withTable.size() > MOST_LONE_WITH_TABLES) {
                combs.combineVar(withTable, tables.fixed(f).generator(), keyCombs);
            } else {
                oneByOne(withTable, keyCombs);
            }
            keyCombs.clear();
            checkCombsIfDue();
        }
    }

    private KeyTables.@Nullable Entry findOrAdmit(Affine<FieldElement> key) {
        key.x().toBytes(x, 0);
        long hash = tables.keys.hash(x);
        KeyTables.Entry entry = tables.keys.find(hash, x);
        if (entry == null && sightings.add(hash) && tables.keys.hasRoom()) {
            entry = new KeyTables.Entry(hash, key, Comb.buildVar(f, key, Comb.KEY_WIDTH));
            tables.keys.add(entry);
        }
        return entry;
    }

    /** A table serves a point and its negation, as k·P is (−k)·(−P). */
    private void turnToward(KeyTables.Entry entry, CurveTask task) {
        FieldElement given = task.point().y();
        boolean inRange = y.setBytes(entry.y, 0);
        if (inRange && given.compareVar(y) != 0) {
            given.negate(given, 1).normalizeVar();
            task.k().negate(task.k());
        }
        if (!inRange || given.compareVar(y) != 0) {
            throw new ArithmeticFault("a remembered key has changed in memory");
        }
    }

    /** Sets the y of a key that has a table, which spares it a square root. The caller checks the point. */
    boolean recallYVar(Affine<FieldElement> key) {
        key.x().toBytes(x, 0);
        KeyTables.Entry entry = tables.keys.find(tables.keys.hash(x), x);
        if (entry != null) {
            key.y().setBytes(entry.y, 0);
        }
        return entry != null;
    }

    /** With a table for each task, or for none. */
    private void oneByOne(List<CurveTask> tasks, List<double[]> keys) {
        double[] generator = tables.fixed(f).generator();
        for (int i = 0; i < tasks.size(); i++) {
            results.takeVar(lone.combineVar(tasks.get(i), generator, keys.isEmpty() ? null : keys.get(i)), 1, tasks, i);
        }
        results.finish(tasks);
    }

    Equation newEquation(CurvePath path, int terms, ScalarLimbs unforeseen) {
        if (bucketsAreDue) {
            checkBuckets(path);
            bucketsAreDue = false;
        }
        return new BucketSum(f, path, terms, unforeseen);
    }

    void makeKnownAnswersDue() {
        combsAreDue = true;
        bucketsAreDue = true;
    }

    private void checkCombsIfDue() {
        if (!combsAreDue) {
            return;
        }
        VerifyingTables.Fixed known = tables.fixed(f);
        List<double[]> keys = Collections.nCopies(LANES, known.keyComb());
        check(known, 1, tasks -> oneByOne(tasks, List.of()));
        check(known, 1, tasks -> oneByOne(tasks, keys));
        check(known, LANES, tasks -> combs.combineVar(tasks, known.generator(), keys));
        combsAreDue = false;
    }

    private static void check(VerifyingTables.Fixed known, int count, Consumer<List<CurveTask>> way) {
        List<CurveTask> tasks = new ArrayList<>();
        for (CurveTask answer : known.answers().subList(0, count)) {
            CurveTask task = new CurveTask();
            task.g().set(answer.g());
            task.k().set(answer.k());
            task.point().x().set(known.key().x());
            task.point().y().set(known.key().y());
            tasks.add(task);
        }
        way.accept(tasks);
        KnownAnswers.expect(tasks, known.answers());
    }

    /** Each answer A is g·G + k·P, so Σ g·A − (Σ g·k)·P is (Σ g²)·G. */
    private void checkBuckets(CurvePath path) {
        VerifyingTables.Fixed known = tables.fixed(f);
        Equation equation =
                new BucketSum(f, path, LANES + 1, known.answers().get(0).k());
        ScalarLimbs onKey = new ScalarLimbs();
        ScalarLimbs onG = new ScalarLimbs();
        ScalarLimbs product = new ScalarLimbs();
        for (CurveTask answer : known.answers()) {
            equation.addVar(answer.g(), answer.point());
            onKey.add(onKey, product.mul(answer.g(), answer.k()));
            onG.add(onG, product.mul(answer.g(), answer.g()));
        }
        equation.addVar(onKey.negate(onKey), known.key());
        if (!equation.equalsMultipleOfGVar(onG)) {
            throw new ArithmeticFault("a known answer came out wrong");
        }
    }
}
