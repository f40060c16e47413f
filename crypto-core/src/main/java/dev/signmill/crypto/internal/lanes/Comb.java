package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;

/**
 * The table that spares a public point its doublings: for each window of a half scalar, the odd multiples of
 * 2^position·P, in one {@linkplain PointRows row}. Both halves read the same table.
 *
 * <p>A table is a bare array, and its width a constant of the code: a stored width with a flipped bit would pick true
 * points, but the wrong ones. A damaged entry leads off the curve.
 */
final class Comb {
    /** 13 windows, 624 KiB. */
    static final int GENERATOR_WIDTH = 10;

    /** 19 windows, 114 KiB. */
    static final int KEY_WIDTH = 7;

    private Comb() {}

    /** In doubles. */
    static int length(int width) {
        return (PointRows.POINT * SplitScalar.windows(width)) << (width - 1);
    }

    /** The {@linkplain PointRows place} of digit·2^(width·window)·P, for an odd digit. */
    static int place(int width, int window, int digit) {
        return PointRows.place((window << (width - 1)) + OddDigit.index(digit), digit);
    }

    /** For a point of the curve, with one window in each lane. No addition can degenerate: each is of an odd and an even multiple. */
    static double[] buildVar(LaneField f, Affine<FieldElement> point, int width) {
        int windows = SplitScalar.windows(width);
        int groups = (windows + LANES - 1) / LANES;
        AffineBatch<double[]> batch = new AffineBatch<>(f);
        Slots<Affine<double[]>> powers = powersOfTwo(f, batch, point, width, groups);
        Slots<Affine<double[]>> odd = new Slots<>(() -> Affine.create(f));
        for (int group = 0; group < groups; group++) {
            odd.get(group).set(f, powers.get(group));
        }
        for (int level = 1; level < width; level++) {
            int known = groups << (level - 1);
            for (int i = 0; i < known; i++) {
                odd.get(known + i).set(f, odd.get(i));
                batch.add(odd.get(known + i), powers.get(level * groups + i % groups));
            }
            batch.flushSums();
        }
        double[] table = new double[length(width)];
        for (int window = 0; window < windows; window++) {
            for (int index = 0; index < 1 << (width - 1); index++) {
                Affine<double[]> entry = odd.get(index * groups + window / LANES);
                PointRows.write(table, (window << (width - 1)) + index, entry, window % LANES);
            }
            // The last entry rests on all of its window's powers. A table outlives its batch, so it is checked now.
            requireOnCurve(f, odd.get((groups << (width - 1)) - groups + window / LANES), window % LANES);
        }
        return table;
    }

    /** At level·groups + group: 2^(width·window + level)·P for that group's windows. */
    private static Slots<Affine<double[]>> powersOfTwo(
            LaneField f, AffineBatch<double[]> batch, Affine<FieldElement> point, int width, int groups) {
        Slots<Projective<double[]>> doubled = new Slots<>(() -> Projective.create(f));
        Doublings doublings = new Doublings(f);
        doublings.start(point);
        for (int window = 0; window < groups * LANES; window++) {
            for (int level = 0; level < width; level++) {
                doublings.copyTo(doubled.get(level * groups + window / LANES), window % LANES, 1);
                doublings.twice();
            }
        }
        Slots<Affine<double[]>> powers = new Slots<>(() -> Affine.create(f));
        for (int i = 0; i < groups * width; i++) {
            batch.normalize(powers.get(i), doubled.get(i));
        }
        batch.flushNormalized();
        return powers;
    }

    private static void requireOnCurve(LaneField f, Affine<double[]> entry, int lane) {
        Affine<FieldElement> point = new Affine<>(new FieldElement(), new FieldElement());
        f.get(point.x(), entry.x(), lane);
        f.get(point.y(), entry.y(), lane);
        if (!new Curve().contains(point)) {
            throw new ArithmeticFault("an entry of a new table is off the curve");
        }
    }
}
