package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.ArithmeticFault;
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
    private final Slots<ScalarLimbs> blinded = new Slots<>(ScalarLimbs::new);
    private final Slots<Affine<double[]>> entries;
    private final Slots<Affine<double[]>> sums;
    private final Slots<Projective<double[]>> slices;
    private final Slots<Projective<double[]>> totals;
    private final Consumer<Affine<double[]>> affineWiper;
    private final Consumer<Projective<double[]>> projectiveWiper;
    private final double[] index = new double[LANES];
    private final double[] sign = new double[LANES];
    private final double[] echo = new double[LANES];
    private long wrongEchoes;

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
                GeneratorSum.blind(blinded.get(i), tasks.get(i).g());
            }
            if (count < AFFINE_FROM) {
                sumProjective(count);
            } else {
                sumAffine(count);
            }
            // A wrong entry would still give a point on the curve, so that check alone would let it pass.
            if (wrongEchoes != 0) {
                throw new ArithmeticFault("a table look-up returned another entry");
            }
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
            lookUp(sums.get(i), blinded.get(i), 0, 0);
        }
        int position = tables.widths[0];
        for (int step = 1; step < tables.widths.length; position += tables.widths[step++]) {
            for (int i = 0; i < count; i++) {
                lookUp(entries.get(i), blinded.get(i), step, position);
                batch.add(sums.get(i), entries.get(i));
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
            lookUp(entry, blinded.get(i), 0, 0);
            jacobian.set(entry);
            int position = tables.widths[0];
            for (int step = 1; step < tables.widths.length; position += tables.widths[step++]) {
                lookUp(entry, blinded.get(i), step, position);
                jacobian.add(entry);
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

    private void lookUp(Affine<double[]> r, ScalarLimbs scalar, int step, int position) {
        int width = tables.widths[step];
        for (int lane = 0; lane < LANES; lane++) {
            int digit = OddDigit.of(scalar.bits(lane * LaneTables.SLICE + position, width), width);
            index[lane] = OddDigit.index(digit);
            sign[lane] = 1 - 2 * OddDigit.isNegative(digit);
        }
        f.select(r.x(), r.y(), echo, tables.windows[step], index, sign);
        for (int lane = 0; lane < LANES; lane++) {
            wrongEchoes |= Double.doubleToRawLongBits(echo[lane] - sign[lane] * (2 * index[lane] + 1));
        }
    }

    private void wipe() {
        blinded.wipe(ScalarLimbs::clear);
        entries.wipe(affineWiper);
        sums.wipe(affineWiper);
        slices.wipe(projectiveWiper);
        totals.wipe(projectiveWiper);
        batch.wipe();
        jacobian.wipe();
        complete.wipe();
        Arrays.fill(index, 0);
        Arrays.fill(sign, 0);
        Arrays.fill(echo, 0);
        wrongEchoes = 0;
    }
}
