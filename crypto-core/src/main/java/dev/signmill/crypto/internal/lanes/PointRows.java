package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;

import dev.signmill.crypto.internal.curve.Affine;

/**
 * Moves public points between lanes and rows, which hold six limbs of x and six of y for one point after another. A
 * <i>place</i> is where a point starts in its row, with the top bit set to stand for its negation.
 */
final class PointRows {
    static final int POINT = 2 * LIMBS;

    private PointRows() {}

    /** The place of a row's point of this index, negated if the sign is below zero. */
    static int place(int index, int sign) {
        return (index * POINT) | (sign & Integer.MIN_VALUE);
    }

    /** Fills each lane from its own row, at the places that start at {@code from}. */
    static void gather(Affine<double[]> r, double[][] rows, int[] places, int from) {
        double[] x = r.x();
        double[] y = r.y();
        for (int lane = 0; lane < LANES; lane++) {
            read(x, y, lane, rows[lane], places[from + lane]);
        }
    }

    static void read(double[] x, double[] y, int lane, double[] row, int place) {
        int at = place & Integer.MAX_VALUE;
        double sign = (place >> 31) | 1;
        // The ends first, so that their range checks serve all.
        y[lane + 5 * LANES] = sign * row[at + 11];
        x[lane] = row[at];
        x[lane + 5 * LANES] = row[at + 5];
        y[lane] = sign * row[at + 6];
        x[lane + LANES] = row[at + 1];
        x[lane + 2 * LANES] = row[at + 2];
        x[lane + 3 * LANES] = row[at + 3];
        x[lane + 4 * LANES] = row[at + 4];
        y[lane + LANES] = sign * row[at + 7];
        y[lane + 2 * LANES] = sign * row[at + 8];
        y[lane + 3 * LANES] = sign * row[at + 9];
        y[lane + 4 * LANES] = sign * row[at + 10];
    }

    /** Copies one lane's point to the row's point of this index. */
    static void write(double[] row, int index, Affine<double[]> p, int lane) {
        for (int limb = 0; limb < LIMBS; limb++) {
            row[index * POINT + limb] = p.x()[lane + limb * LANES];
            row[index * POINT + LIMBS + limb] = p.y()[lane + limb * LANES];
        }
    }
}
