package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.curve.GeneratorSum.WINDOWS;
import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.GeneratorSum;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * k·G for many scalars, one in each lane, in constant time, with the windows and the blinding of {@link GeneratorSum}.
 *
 * <p>All additions are affine. A scalar's windows are dealt out to several sums, which are added up at the end, so that
 * few inversions serve the batch. Two sums of different windows have different lowest bits, so they are never equal or
 * opposite as integers; the blinding keeps them from being so modulo n.
 */
final class LaneBatchGenerator {
    /** More sums would save inversions, but their scratch would leave the L2 cache. */
    private static final int SUMS = LANES;

    private final LaneField f;
    private final long[][] tables;
    private final Affine<double[]> correction;
    private final AffineBatch<double[]> batch;
    private final ScalarLimbs blinded = new ScalarLimbs();
    private final Slots<double[]> digits = new Slots<>(() -> new double[WINDOWS * LANES]);
    private final Slots<Affine<double[]>> entries;
    private final Slots<Affine<double[]>> sums;
    private final Consumer<Affine<double[]>> pointWiper;
    private final double[] mismatch = new double[LANES];

    LaneBatchGenerator(LaneField f, LaneTables tables) {
        this.f = f;
        this.tables = tables.shared;
        correction = new Affine<>(f.broadcast(GeneratorSum.CORRECTION.x()), f.broadcast(GeneratorSum.CORRECTION.y()));
        batch = new AffineBatch<>(f);
        entries = new Slots<>(() -> Affine.create(f));
        sums = new Slots<>(() -> Affine.create(f));
        pointWiper = p -> p.clear(f);
    }

    void multiply(List<CurveTask> tasks) {
        int vectors = (tasks.size() + LANES - 1) / LANES;
        try {
            // Spare lanes repeat the last item.
            for (int i = 0; i < vectors * LANES; i++) {
                recode(
                        digits.get(i / LANES),
                        i % LANES,
                        tasks.get(Math.min(i, tasks.size() - 1)).g());
            }
            sumWindows(vectors);
            joinSums(vectors);
            LaneField.requireNoMismatch(mismatch);
            for (int i = 0; i < tasks.size(); i++) {
                Affine<double[]> result = sums.get(i / LANES);
                f.get(tasks.get(i).point().x(), result.x(), i % LANES);
                f.get(tasks.get(i).point().y(), result.y(), i % LANES);
                tasks.get(i).normalize();
            }
        } finally {
            wipe();
        }
    }

    private void recode(double[] r, int lane, ScalarLimbs scalar) {
        GeneratorSum.blind(blinded, scalar);
        for (int window = 0; window < WINDOWS; window++) {
            r[window * LANES + lane] = GeneratorSum.digit(blinded, window);
        }
    }

    /** Leaves sum s of vector v at s·vectors + v. */
    private void sumWindows(int vectors) {
        for (int window = 0; window < WINDOWS; window++) {
            for (int vector = 0; vector < vectors; vector++) {
                int at = window % SUMS * vectors + vector;
                Affine<double[]> entry = (window < SUMS ? sums : entries).get(at);
                f.selectShared(entry.x(), entry.y(), mismatch, tables[window], digits.get(vector), window * LANES);
                if (window >= SUMS) {
                    batch.add(sums.get(at), entry);
                }
            }
            if ((window + 1) % SUMS == 0) {
                batch.flushSums();
            }
        }
        batch.flushSums();
    }

    private void joinSums(int vectors) {
        for (int half = SUMS / 2 * vectors; half >= vectors; half /= 2) {
            for (int i = 0; i < half; i++) {
                batch.add(sums.get(i), sums.get(i + half));
            }
            batch.flushSums();
        }
        for (int i = 0; i < vectors; i++) {
            batch.add(sums.get(i), correction);
        }
        batch.flushSums();
    }

    private void wipe() {
        blinded.clear();
        digits.wipe(row -> Arrays.fill(row, 0));
        entries.wipe(pointWiper);
        sums.wipe(pointWiper);
        f.wipe();
        batch.wipe();
        Arrays.fill(mismatch, 0);
    }
}
