package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneTables.STEPS;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.GeneratorSum;
import dev.signmill.crypto.internal.curve.JacobianSum;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * k·G in lanes, in constant time, blinded as in {@link GeneratorSum}.
 *
 * <p>First each scalar has a vector to itself, and each lane sums the windows of one slice of it; so even a lone
 * signature fills the lanes. Within a slice every addend is larger than the sum so far, so none is equal or opposite to
 * it. Then the vectors are transposed to one signature in each lane, and the slices are added up.
 */
final class LaneGenerator {
    /** From this batch size on, an inversion for each step costs less than carrying a z coordinate. */
    static final int AFFINE_FROM = 14;

    private final LaneField f;
    private final LaneTables tables;
    private final Affine<double[]> correction;
    private final AffineBatch<double[]> batch;
    private final JacobianSum<double[]> jacobian;
    private final CompleteFormulas<double[]> complete;
    private final ScalarLimbs blinded = new ScalarLimbs();
    private final Slots<double[]> digits = new Slots<>(() -> new double[STEPS * LANES]);
    private final Slots<Affine<double[]>> entries;
    private final Slots<Affine<double[]>> sums;
    private final Slots<Projective<double[]>> slices;
    private final Slots<Projective<double[]>> totals;
    private final Consumer<Affine<double[]>> affineWiper;
    private final Consumer<Projective<double[]>> projectiveWiper;
    private final double[] mismatch = new double[LANES];

    LaneGenerator(LaneField f, LaneTables tables) {
        this.f = f;
        this.tables = tables;
        correction = new Affine<>(f.broadcast(GeneratorSum.CORRECTION.x()), f.broadcast(GeneratorSum.CORRECTION.y()));
        batch = new AffineBatch<>(f);
        jacobian = new JacobianSum<>(f);
        complete = new CompleteFormulas<>(f);
        entries = new Slots<>(() -> Affine.create(f));
        sums = new Slots<>(() -> Affine.create(f));
        slices = new Slots<>(() -> Projective.create(f));
        totals = new Slots<>(() -> Projective.create(f));
        affineWiper = p -> p.clear(f);
        projectiveWiper = p -> p.setInfinity(f);
    }

    void multiply(List<CurveTask> tasks) {
        int count = tasks.size();
        try {
            for (int i = 0; i < count; i++) {
                recode(digits.get(i), tasks.get(i).g());
            }
            if (count < AFFINE_FROM) {
                sumProjective(count);
            } else {
                sumAffine(count);
            }
            LaneField.requireNoMismatch(mismatch);
            for (int i = 0; i < count; i++) {
                Affine<double[]> result = entries.get(i - i % LANES);
                f.get(tasks.get(i).point().x(), result.x(), i % LANES);
                f.get(tasks.get(i).point().y(), result.y(), i % LANES);
                tasks.get(i).normalize();
            }
        } finally {
            wipe();
        }
    }

    /** Leaves the results of each group of {@code LANES} scalars in the group's first entry. */
    private void sumAffine(int count) {
        for (int i = 0; i < count; i++) {
            lookUp(sums.get(i), i, 0);
        }
        for (int step = 1; step < STEPS; step++) {
            for (int i = 0; i < count; i++) {
                batch.add(sums.get(i), lookUp(entries.get(i), i, step));
            }
            batch.flushSums();
        }

        for (int first = 0; first < count; first += LANES) {
            for (int lane = 0; lane < LANES; lane++) {
                Affine<double[]> source = sums.get(Math.min(first + lane, count - 1));
                for (int slice = 0; slice < LANES; slice++) {
                    f.copyLane(entries.get(first + slice).x(), lane, source.x(), slice, 1);
                    f.copyLane(entries.get(first + slice).y(), lane, source.y(), slice, 1);
                }
            }
        }
        int padded = (count + LANES - 1) / LANES * LANES;
        for (int gap = 1; gap < LANES; gap *= 2) {
            for (int i = 0; i < padded; i += 2 * gap) {
                batch.add(entries.get(i), entries.get(i + gap));
            }
            batch.flushSums();
        }
        for (int first = 0; first < count; first += LANES) {
            batch.add(entries.get(first), correction);
        }
        batch.flushSums();
    }

    /** As {@link #sumAffine}, with a single inversion. */
    private void sumProjective(int count) {
        Affine<double[]> entry = sums.get(0);
        for (int i = 0; i < count; i++) {
            jacobian.set(lookUp(entry, i, 0));
            for (int step = 1; step < STEPS; step++) {
                jacobian.add(lookUp(entry, i, step));
            }
            jacobian.toProjective(slices.get(i));
        }

        Projective<double[]> transposed = slices.get(count);
        for (int first = 0; first < count; first += LANES) {
            Projective<double[]> total = totals.get(first / LANES);
            total.set(f, correction);
            for (int slice = 0; slice < LANES; slice++) {
                for (int lane = 0; lane < LANES; lane++) {
                    Projective<double[]> source = slices.get(Math.min(first + lane, count - 1));
                    f.copyLane(transposed.x(), lane, source.x(), slice, 1);
                    f.copyLane(transposed.y(), lane, source.y(), slice, 1);
                    f.copyLane(transposed.z(), lane, source.z(), slice, 1);
                }
                complete.add(total, total, transposed);
            }
            batch.normalize(entries.get(first), total);
        }
        batch.flushNormalized();
    }

    /** The odd digits of the blinded scalar: for each step, one for each lane. */
    private void recode(double[] r, ScalarLimbs scalar) {
        GeneratorSum.blind(blinded, scalar);
        for (int lane = 0; lane < LANES; lane++) {
            int position = lane * LaneTables.SLICE;
            long slice = blinded.word(position / 64) >>> (position % 64);
            for (int step = 0; step < STEPS; step++) {
                int width = LaneTables.width(step);
                r[step * LANES + lane] = OddDigit.of((int) slice & ((1 << width) - 1), width);
                slice >>>= width;
            }
        }
    }

    private Affine<double[]> lookUp(Affine<double[]> r, int item, int step) {
        f.select(r.x(), r.y(), mismatch, tables.windows[step], digits.get(item), step * LANES);
        return r;
    }

    private void wipe() {
        blinded.clear();
        digits.wipe(row -> Arrays.fill(row, 0));
        entries.wipe(affineWiper);
        sums.wipe(affineWiper);
        slices.wipe(projectiveWiper);
        totals.wipe(projectiveWiper);
        f.wipe();
        batch.wipe();
        jacobian.wipe();
        complete.wipe();
        Arrays.fill(mismatch, 0);
    }
}
