package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneTables.STEPS;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.GeneratorSum;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * k·G in lanes, in constant time, blinded as in {@link GeneratorSum}. A large batch goes to {@link LaneBatchGenerator}.
 *
 * <p>In a small one each scalar has a vector to itself, and each lane sums the windows of one slice of it; so even a lone
 * signature fills the lanes. Within a slice every addend is larger than the sum so far, so none is equal or opposite to
 * it. Then neighbouring lanes are added, by the complete formulas, until each scalar is down to one.
 */
final class LaneGenerator {
    /** From this batch size on, an inversion for each step costs less than carrying a z coordinate. */
    static final int AFFINE_FROM = 14;

    private final LaneField f;
    private final LaneTables tables;
    private final LaneBatchGenerator many;
    private final Affine<double[]> correction;
    private final JacobianSum<double[]> jacobian;
    private final CompleteFormulas<double[]> complete;
    private final Normalizer normalizer = new Normalizer();
    private final ScalarLimbs blinded = new ScalarLimbs();
    private final double[] digits = new double[STEPS * LANES];
    private final Affine<double[]> entry;
    private final Projective<double[]> left;
    private final Projective<double[]> right;
    private final Slots<Projective<double[]>> sums;
    private final Consumer<Projective<double[]>> pointWiper;
    private final double[] mismatch = new double[LANES];

    LaneGenerator(LaneField f, LaneTables tables) {
        this.f = f;
        this.tables = tables;
        many = new LaneBatchGenerator(f, tables);
        correction = new Affine<>(f.broadcast(GeneratorSum.CORRECTION.x()), f.broadcast(GeneratorSum.CORRECTION.y()));
        jacobian = new JacobianSum<>(f);
        complete = new CompleteFormulas<>(f);
        entry = Affine.create(f);
        left = Projective.create(f);
        right = Projective.create(f);
        sums = new Slots<>(() -> Projective.create(f));
        pointWiper = p -> p.setInfinity(f);
    }

    void multiply(List<CurveTask> tasks) {
        if (tasks.size() >= AFFINE_FROM) {
            many.multiply(tasks);
            return;
        }
        try {
            for (int i = 0; i < tasks.size(); i++) {
                sumSlices(sums.get(i), tasks.get(i).g());
            }
            LaneField.requireNoMismatch(mismatch);
            joinSlices(tasks.size());
            for (int i = 0; i < tasks.size(); i++) {
                Projective<FieldElement> r = normalizer.input(i);
                f.get(r.x(), sums.get(i / LANES).x(), i % LANES);
                f.get(r.y(), sums.get(i / LANES).y(), i % LANES);
                f.get(r.z(), sums.get(i / LANES).z(), i % LANES);
            }
            normalizer.finish(tasks);
        } finally {
            wipe();
        }
    }

    private void sumSlices(Projective<double[]> r, ScalarLimbs scalar) {
        recode(scalar);
        jacobian.set(lookUp(0));
        for (int step = 1; step < STEPS; step++) {
            jacobian.add(lookUp(step));
        }
        jacobian.toProjective(r);
    }

    /** The odd digits of the blinded scalar: for each step, one for each lane. */
    private void recode(ScalarLimbs scalar) {
        GeneratorSum.blind(blinded, scalar);
        for (int lane = 0; lane < LANES; lane++) {
            int position = lane * LaneTables.SLICE;
            long slice = blinded.word(position / 64) >>> (position % 64);
            for (int step = 0; step < STEPS; step++) {
                int width = LaneTables.width(step);
                digits[step * LANES + lane] = OddDigit.of((int) slice & ((1 << width) - 1), width);
                slice >>>= width;
            }
        }
    }

    private Affine<double[]> lookUp(int step) {
        f.select(entry.x(), entry.y(), mismatch, tables.windows[step], digits, step * LANES);
        return entry;
    }

    /** Each round packs two vectors into one, and so halves a scalar's lanes. An odd one out pairs with itself. */
    private void joinSlices(int count) {
        int vectors = count;
        for (int slices = LANES; slices > 1; slices /= 2) {
            for (int first = 0; first < vectors; first += 2) {
                for (int lane = 0; lane < LANES; lane++) {
                    Projective<double[]> source = sums.get(Math.min(first + 2 * lane / LANES, vectors - 1));
                    copyLane(left, lane, source, 2 * lane % LANES);
                    copyLane(right, lane, source, 2 * lane % LANES + 1);
                }
                complete.add(sums.get(first / 2), left, right);
            }
            vectors = (vectors + 1) / 2;
        }
        right.set(f, correction);
        for (int i = 0; i < vectors; i++) {
            complete.add(sums.get(i), sums.get(i), right);
        }
    }

    private void copyLane(Projective<double[]> r, int to, Projective<double[]> p, int from) {
        f.copyLane(r.x(), to, p.x(), from, 1);
        f.copyLane(r.y(), to, p.y(), from, 1);
        f.copyLane(r.z(), to, p.z(), from, 1);
    }

    private void wipe() {
        blinded.clear();
        Arrays.fill(digits, 0);
        entry.clear(f);
        left.setInfinity(f);
        right.setInfinity(f);
        sums.wipe(pointWiper);
        f.wipe();
        jacobian.wipe();
        complete.wipe();
        Arrays.fill(mismatch, 0);
    }
}
