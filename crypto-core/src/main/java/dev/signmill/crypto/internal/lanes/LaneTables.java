package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;
import static dev.signmill.crypto.internal.lanes.LaneField.SIZE;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.GeneratorSum;
import dev.signmill.crypto.internal.curve.OddMultiples;
import dev.signmill.crypto.internal.vector.Kernels;
import java.util.List;

/** The multiples of G in lane layout, about 1.8 MiB. Built once, by the warm-up, and then only read. */
final class LaneTables {
    /** The bits of a scalar that each lane takes when signing. */
    static final int SLICE = 256 / LANES;

    static final int WIDE_WIDTH = 15;

    /** The windows of one slice, of about 6 bits each. */
    static final int STEPS = Math.round(SLICE / 6f);

    /** For each window and entry: x, labelled with its digit, and y, with each lane holding its own slice's point. */
    final double[][][] windows = new double[STEPS][][];

    /** For each of {@link GeneratorSum}'s windows, a table for all lanes: the bits of labelled entries, in a row. */
    final long[][] shared = sharedTables();

    /** G, 3G, 5G, … for verifying: six limbs of x, then six of y. */
    final double[] wide = new double[(2 * LIMBS) << (WIDE_WIDTH - 1)];

    final VerifyingTables verifying;

    LaneTables() {
        this(Runtime.getRuntime().maxMemory());
    }

    /** The size of the heap bounds the tables of keys. */
    LaneTables(long heapBytes) {
        verifying = new VerifyingTables(heapBytes);
        LaneField f = new LaneField();
        int[] all = new int[STEPS * LANES];
        for (int i = 0; i < all.length; i++) {
            all[i] = width(i % STEPS);
        }
        List<List<Affine<FieldElement>>> tables = OddMultiples.ofGenerator(all);
        for (int step = 0; step < STEPS; step++) {
            windows[step] = new double[1 << (width(step) - 1)][2 * SIZE];
            for (int i = 0; i < windows[step].length; i++) {
                for (int lane = 0; lane < LANES; lane++) {
                    Affine<FieldElement> point = tables.get(lane * STEPS + step).get(i);
                    f.set(windows[step][i], lane, LANES, point.x());
                    f.set(windows[step][i], SIZE + lane, LANES, point.y());
                    windows[step][i][SIZE - LANES + lane] += (2 * i + 1) * Kernels.LABEL;
                }
            }
        }
        List<Affine<FieldElement>> multiples =
                OddMultiples.ofGenerator(WIDE_WIDTH).get(0);
        for (int i = 0; i < multiples.size(); i++) {
            f.set(wide, 2 * LIMBS * i, 1, multiples.get(i).x());
            f.set(wide, 2 * LIMBS * i + LIMBS, 1, multiples.get(i).y());
        }
    }

    private static long[][] sharedTables() {
        LaneField f = new LaneField();
        List<List<Affine<FieldElement>>> tables = GeneratorSum.windowTables();
        long[][] shared = new long[tables.size()][];
        double[] entry = new double[2 * LIMBS];
        for (int window = 0; window < shared.length; window++) {
            List<Affine<FieldElement>> table = tables.get(window);
            shared[window] = new long[table.size() * entry.length];
            for (int i = 0; i < table.size(); i++) {
                f.set(entry, 0, 1, table.get(i).x());
                f.set(entry, LIMBS, 1, table.get(i).y());
                entry[LIMBS - 1] += (2 * i + 1) * Kernels.LABEL;
                for (int limb = 0; limb < entry.length; limb++) {
                    shared[window][i * entry.length + limb] = Double.doubleToRawLongBits(entry[limb]);
                }
            }
        }
        return shared;
    }

    static int width(int step) {
        return (SLICE + step) / STEPS;
    }
}
