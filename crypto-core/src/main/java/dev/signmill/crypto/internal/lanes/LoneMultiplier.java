package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.SIZE;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.Arrays;

/**
 * k·P for one item, in constant time. Each lane takes one slice of both halves of k, and the {@linkplain Doublings
 * doubling} of P at which that slice starts. The formulas are complete, so no scalar needs care.
 */
final class LoneMultiplier {
    private static final int SLICE = (129 + LANES - 1) / LANES;
    private static final int WIDTH = 3;
    private static final int WINDOWS = (SLICE + WIDTH - 1) / WIDTH;
    private static final int ENTRIES = 1 << (WIDTH - 1);

    private final LaneField f;
    private final double[] beta;
    private final Doublings doublings;
    private final CompleteFormulas<double[]> formulas;
    private final SplitScalar split = new SplitScalar();
    private final double[] digits = new double[2 * WINDOWS * LANES];
    private final Projective<double[]> sum;
    private final Projective<double[]> addend;
    private final double[] unused;

    /** A look-up reads two coordinates, so z has a table of its own. */
    private final double[][] xyTable = new double[ENTRIES][2 * SIZE];

    private final double[][] zTable = new double[ENTRIES][2 * SIZE];
    private final double[] mismatch = new double[LANES];

    LoneMultiplier(LaneField f) {
        this.f = f;
        beta = f.broadcast(Curve.BETA);
        doublings = new Doublings(f);
        formulas = new CompleteFormulas<>(f);
        sum = Projective.create(f);
        addend = Projective.create(f);
        unused = f.element();
    }

    void multiply(Projective<FieldElement> r, CurveTask task) {
        try {
            buildTables(task.point());
            recode(task.k());
            sumSlices();
            joinSlices();
            LaneField.requireNoMismatch(mismatch);
            f.get(r.x(), sum.x(), 0);
            f.get(r.y(), sum.y(), 0);
            f.get(r.z(), sum.z(), 0);
        } finally {
            wipe();
        }
    }

    private void buildTables(Affine<FieldElement> point) {
        doublings.start(point);
        for (int lane = 0; lane < LANES; lane++) {
            for (int i = 0; lane > 0 && i < SLICE; i++) {
                doublings.twice();
            }
            doublings.copyTo(sum, lane, 1);
        }
        f.carry(sum.y());
        formulas.twice(addend, sum);
        for (int i = 0; i < ENTRIES; i++) {
            if (i > 0) {
                formulas.add(sum, sum, addend);
            }
            f.setEntry(xyTable[i], sum.x(), sum.y(), 2 * i + 1);
            f.setEntry(zTable[i], sum.z(), sum.z(), 2 * i + 1);
        }
    }

    /** As {@link SplitScalar#oddDigits}, but a slice's last window ends with the slice. */
    private void recode(ScalarLimbs k) {
        split.setOdd(k);
        for (int i = 0; i < 2 * WINDOWS; i++) {
            int start = i / 2 * WIDTH;
            int width = Math.min(WIDTH, SLICE - start);
            for (int lane = 0; lane < LANES; lane++) {
                int signBit = lane == LANES - 1 && start + width == SLICE ? 1 << (width - 1) : 0;
                digits[i * LANES + lane] = OddDigit.of(split.bits(i % 2, lane * SLICE + start, width) ^ signBit, width);
            }
        }
    }

    private void sumSlices() {
        lookUp(sum, 2 * WINDOWS - 1);
        for (int i = 2 * WINDOWS - 2; i >= 0; i--) {
            for (int bit = 0; i % 2 == 1 && bit < WIDTH; bit++) {
                formulas.twice(sum, sum);
            }
            formulas.add(sum, sum, lookUp(addend, i));
        }
    }

    /** The odd places hold the digits of the half on λP. */
    private Projective<double[]> lookUp(Projective<double[]> r, int place) {
        f.select(r.x(), r.y(), mismatch, xyTable, digits, place * LANES);
        f.select(r.z(), unused, mismatch, zTable, digits, place * LANES);
        if (place % 2 == 1) {
            f.mul(r.x(), r.x(), beta);
        }
        return r;
    }

    private void joinSlices() {
        for (int gap = LANES / 2; gap > 0; gap /= 2) {
            for (int lane = 0; lane < gap; lane++) {
                f.copyLane(addend.x(), lane, sum.x(), lane + gap, 1);
                f.copyLane(addend.y(), lane, sum.y(), lane + gap, 1);
                f.copyLane(addend.z(), lane, sum.z(), lane + gap, 1);
            }
            formulas.add(sum, sum, addend);
        }
    }

    /** The tables are public. */
    private void wipe() {
        split.wipe();
        Arrays.fill(digits, 0);
        Arrays.fill(mismatch, 0);
        sum.setInfinity(f);
        addend.setInfinity(f);
        f.clear(unused);
        f.wipe();
        formulas.wipe();
    }
}
