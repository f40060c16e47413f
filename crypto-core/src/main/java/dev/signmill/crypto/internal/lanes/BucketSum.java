package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;
import static dev.signmill.crypto.internal.lanes.PointRows.POINT;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Equation;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An {@link Equation} by Pippenger's method. Each half of a scalar is cut into 16 signed digits, and each digit sends the
 * point to a bucket: one affine addition, with one bucket in each lane. Then each lane weighs the buckets of one window.
 *
 * <p>Every bucket starts from a point Q that the terms' author could not foresee. So no addition degenerates, however
 * often points repeat or cancel, and neither side of the equation is infinity, which damage can look like.
 */
final class BucketSum implements Equation {
    private static final int WIDTH = 8;
    private static final int WINDOWS = 16;

    /** Room for a window's digits by size. Only the last window, which has the sign too, passes 128: a half is below 0.68·2^128. */
    private static final int SIZES = 176;

    private final LaneField f;
    private final CurvePath path;
    private final ScalarLimbs logarithmOfQ;
    private final SplitScalar split = new SplitScalar();
    private final FieldElement timesBeta = new FieldElement();

    /** For each half that is not zero: its point, and its digits. */
    private final double[] points;

    private final short[] digits;
    private int halves;

    /** For each bucket, how many points go there. */
    private final int[] counts = new int[WINDOWS * SIZES];

    BucketSum(LaneField f, CurvePath path, int terms, ScalarLimbs unforeseen) {
        this.f = f;
        this.path = path;
        logarithmOfQ = new ScalarLimbs().set(unforeseen);
        points = new double[2 * terms * POINT];
        digits = new short[2 * terms * WINDOWS];
    }

    @Override
    public void addVar(ScalarLimbs k, Affine<FieldElement> point) {
        split.set(k);
        for (int half = 0; half < 2; half++) {
            if (recode(half)) {
                f.set(points, halves * POINT, 1, half == 0 ? point.x() : timesBeta.mul(point.x(), Curve.BETA));
                f.set(points, halves * POINT + LIMBS, 1, point.y());
                halves++;
            }
        }
    }

    /** False for a half of zero. */
    private boolean recode(int half) {
        long low = word(half, 0);
        long high = word(half, Long.SIZE);
        if ((low | high) == 0) {
            return false;
        }
        // A digit is its byte, read as signed, plus the top bit of the byte before.
        int carry = 0;
        for (int window = 0; window < WINDOWS - 1; window++) {
            int signed = (byte) ((window < WINDOWS / 2 ? low : high) >>> (window * WIDTH));
            enter(window, signed + carry);
            carry = signed >>> 31;
        }
        enter(WINDOWS - 1, (int) (high >>> (Long.SIZE - WIDTH)) - (split.bits(half, 128, 1) << WIDTH) + carry);
        return true;
    }

    private long word(int half, int position) {
        return split.bits(half, position, 22)
                | ((long) split.bits(half, position + 22, 21) << 22)
                | ((long) split.bits(half, position + 43, 21) << 43);
    }

    private void enter(int window, int digit) {
        digits[halves * WINDOWS + window] = (short) digit;
        counts[window * SIZES + Math.abs(digit)]++;
    }

    @Override
    public boolean equalsMultipleOfGVar(ScalarLimbs g) {
        for (int window = 0; window < WINDOWS; window++) {
            counts[window * SIZES] = 0;
        }
        CurveTask q = new CurveTask();
        CurveTask right = new CurveTask();
        q.g().set(logarithmOfQ);
        right.g().mul(weightOfQ(), logarithmOfQ).add(right.g(), g);
        path.multiplyGenerator(List.of(q, right));
        Affine<FieldElement> left = Normalizer.normalized(weigh(fill(q.point())));
        if (!new Curve().contains(left)) {
            throw new ArithmeticFault("a sum of many points is off the curve");
        }
        return left.x().compareVar(right.point().x()) == 0
                && left.y().compareVar(right.point().y()) == 0;
    }

    /** How often Q is in the total, from the buckets in use. */
    private ScalarLimbs weightOfQ() {
        ScalarLimbs weight = new ScalarLimbs();
        ScalarLimbs small = new ScalarLimbs();
        for (int window = WINDOWS - 1; window >= 0; window--) {
            int sum = 0;
            for (int size = 1; size < SIZES; size++) {
                sum += counts[window * SIZES + size] > 0 ? size : 0;
            }
            weight.mul(weight, small.setUnsigned(1 << WIDTH)).add(weight, small.setUnsigned(sum));
        }
        return weight;
    }

    /** The sum of each bucket in use. The fullest go first, so that a vector's lanes end at about the same round. */
    private double[] fill(Affine<FieldElement> q) {
        int[] starts = new int[counts.length];
        int[] members = sortIntoBuckets(starts);
        int[] order = fullestFirst();
        AffineBatch<double[]> batch = new AffineBatch<>(f);
        Slots<Affine<double[]>> addends = new Slots<>(() -> Affine.create(f));
        Affine<double[]> start = new Affine<>(f.broadcast(q.x()), f.broadcast(q.y()));
        Slots<Affine<double[]>> sums =
                new Slots<>(() -> new Affine<>(start.x().clone(), start.y().clone()));
        double[] buckets = new double[counts.length * POINT];
        double[][] rows = new double[LANES][];
        Arrays.fill(rows, points);
        int[] firsts = Arrays.stream(order).map(bucket -> starts[bucket]).toArray();
        // A lane that has ended adds its last point again, to a sum that nobody reads.
        int[] places = new int[order.length + LANES];
        int open = order.length;
        for (int round = 0; open > 0; round++) {
            for (int i = 0; i < open; i++) {
                places[i] = members[firsts[i] + round];
            }
            int vectors = (open + LANES - 1) / LANES;
            for (int i = 0; i <= vectors; i++) {
                // One vector ahead: it cannot be loaded until the stores to its lanes are through.
                if (i < vectors) {
                    PointRows.gather(addends.get(i), rows, places, i * LANES);
                }
                if (i > 0) {
                    batch.add(sums.get(i - 1), addends.get(i - 1));
                }
            }
            batch.flushSums();
            while (open > 0 && counts[order[open - 1]] == round + 1) {
                open--;
                PointRows.write(buckets, order[open], sums.get(open / LANES), open % LANES);
            }
        }
        return buckets;
    }

    /** The places of each bucket's points, from the bucket's start on. */
    private int[] sortIntoBuckets(int[] starts) {
        int total = 0;
        for (int bucket = 0; bucket < counts.length; bucket++) {
            total += counts[bucket];
            starts[bucket] = total;
        }
        int[] members = new int[total];
        for (int i = halves * WINDOWS - 1; i >= 0; i--) {
            int digit = digits[i];
            if (digit != 0) {
                members[--starts[i % WINDOWS * SIZES + Math.abs(digit)]] = PointRows.place(i / WINDOWS, digit);
            }
        }
        return members;
    }

    private int[] fullestFirst() {
        return IntStream.range(0, counts.length)
                .filter(bucket -> counts[bucket] > 0)
                .mapToLong(bucket -> ((long) -counts[bucket] << 32) | bucket)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }

    /** Σ 2^position·size·bucket. A running sum from the largest size down counts each bucket that often. */
    private Projective<FieldElement> weigh(double[] buckets) {
        FieldArithmetic scalar = new FieldArithmetic();
        CompleteFormulas<FieldElement> scalarFormulas = new CompleteFormulas<>(scalar);
        Projective<FieldElement> total = Projective.create(scalar);
        Projective<FieldElement> part = Projective.create(scalar);
        for (int first = WINDOWS - LANES; first >= 0; first -= LANES) {
            Projective<double[]> windows = weighWindows(buckets, first);
            for (int lane = LANES - 1; lane >= 0; lane--) {
                for (int i = 0; i < WIDTH; i++) {
                    scalarFormulas.twice(total, total);
                }
                f.get(part, windows, lane);
                scalarFormulas.add(total, total, part);
            }
        }
        return total;
    }

    private Projective<double[]> weighWindows(double[] buckets, int first) {
        CompleteFormulas<double[]> formulas = new CompleteFormulas<>(f);
        Projective<double[]> bucket = Projective.create(f);
        Projective<double[]> running = Projective.create(f);
        Projective<double[]> total = Projective.create(f);
        for (int size = first + LANES == WINDOWS ? SIZES - 1 : 1 << (WIDTH - 1); size > 0; size--) {
            bucket.setInfinity(f);
            for (int lane = 0; lane < LANES; lane++) {
                int at = (first + lane) * SIZES + size;
                if (counts[at] > 0) {
                    PointRows.read(bucket.x(), bucket.y(), lane, buckets, PointRows.place(at, 1));
                    bucket.z()[lane] = 1;
                }
            }
            formulas.add(running, running, bucket);
            formulas.add(total, total, running);
        }
        return total;
    }
}
