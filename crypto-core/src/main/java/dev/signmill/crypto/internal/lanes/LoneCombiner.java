package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.SplitScalar;
import org.jspecify.annotations.Nullable;

/**
 * g·G + k·P for one public item, which fills the lanes by itself. Its addends are entries of G's {@link Comb}, and
 * either entries of P's or the {@link Doublings} of P at the digits of k's non-adjacent form. They are dealt out to the
 * lanes and added by the complete formulas, so no input needs care.
 */
final class LoneCombiner {
    /** A half is below 2^128 in size, and its non-adjacent form at most one digit longer. */
    private static final int DIGITS = 129;

    private final LaneField f;
    private final double[] beta;
    private final CompleteFormulas<double[]> formulas;
    private final Doublings doublings;
    private final SplitScalar split = new SplitScalar();
    private final int[] digits = new int[2 * SplitScalar.windows(Comb.KEY_WIDTH)];

    /** One for each half of the scalars. The second is multiplied by λ at the end. */
    private final Sum[] halves;

    /** A sum in each lane, and the addends that wait for a full vector. */
    private final class Sum {
        final Projective<double[]> total = Projective.create(f);
        final Projective<double[]> waiting = Projective.create(f);
        int lane;
        boolean started;

        void clear() {
            lane = 0;
            started = false;
            waiting.setInfinity(f);
        }

        void advance() {
            if (++lane == LANES) {
                flush();
            }
        }

        void flush() {
            if (!started) {
                total.set(f, waiting);
            } else if (lane > 0) {
                formulas.add(total, total, waiting);
            }
            clear();
            started = true;
        }
    }

    LoneCombiner(LaneField f) {
        this.f = f;
        beta = f.broadcast(Curve.BETA);
        formulas = new CompleteFormulas<>(f);
        doublings = new Doublings(f);
        halves = new Sum[] {new Sum(), new Sum()};
    }

    /** Given a key's table, the task's point is the one that it was built for. The result is in lane 0, until the next call. */
    Projective<double[]> combineVar(CurveTask task, double[] generator, double @Nullable [] key) {
        halves[0].clear();
        halves[1].clear();
        addEntries(task.g(), generator, Comb.GENERATOR_WIDTH);
        if (key == null) {
            addDoublings(task.k(), task.point());
        } else {
            addEntries(task.k(), key, Comb.KEY_WIDTH);
        }
        halves[0].flush();
        halves[1].flush();
        Projective<double[]> total = halves[0].total;
        Projective<double[]> other = halves[1].total;
        f.mul(other.x(), other.x(), beta);
        formulas.add(total, total, other);
        for (int gap = LANES / 2; gap > 0; gap /= 2) {
            for (int lane = 0; lane < gap; lane++) {
                f.copyLane(other.x(), lane, total.x(), lane + gap, 1);
                f.copyLane(other.y(), lane, total.y(), lane + gap, 1);
                f.copyLane(other.z(), lane, total.z(), lane + gap, 1);
            }
            formulas.add(total, total, other);
        }
        return total;
    }

    private void addEntries(ScalarLimbs k, double[] table, int width) {
        split.oddDigits(digits, k, width);
        for (int i = 0; i < 2 * SplitScalar.windows(width); i++) {
            Sum sum = halves[i % 2];
            PointRows.read(sum.waiting.x(), sum.waiting.y(), sum.lane, table, Comb.place(width, i / 2, digits[i]));
            sum.waiting.z()[sum.lane] = 1;
            sum.advance();
        }
    }

    private void addDoublings(ScalarLimbs k, Affine<FieldElement> point) {
        split.set(k);
        doublings.start(point);
        int firstCarry = 0;
        int secondCarry = 0;
        for (int position = 0; position < DIGITS; position++) {
            if (position > 0) {
                doublings.twice();
            }
            firstCarry = addDigit(0, position, firstCarry);
            secondCarry = addDigit(1, position, secondCarry);
        }
    }

    /** The digit is 0, or whichever of ±1 leaves a multiple of 4. Returns the next carry. */
    private int addDigit(int half, int position, int carry) {
        int rest = split.bits(half, position, 2) + carry;
        if (rest % 2 == 0) {
            return carry;
        }
        Sum sum = halves[half];
        doublings.copyTo(sum.waiting, sum.lane, 2 - rest);
        sum.advance();
        return rest / 2;
    }
}
