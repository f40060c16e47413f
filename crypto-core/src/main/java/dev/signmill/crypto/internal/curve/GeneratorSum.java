package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.Limbs;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;

/**
 * k·G on the scalar path: one table entry for each 6-bit window, and no doublings. One thread at a time.
 *
 * <p>The windows are those of m = k/2 + offset, for an offset drawn at random once in each process. Read as odd digits
 * they sum to (2m − 2^256 + 1)·G, which is k·G less a fixed correction point. So the digits do not follow from k alone,
 * and no choice of k makes a partial sum meet its next addend, except with probability about 2^-250. For that the
 * correction must come last: with it first, a late partial sum would be k less a few top digits, which one can guess.
 */
public final class GeneratorSum {
    public static final int WINDOWS = 43;

    private static final int WIDTH = 6;
    private static final int ENTRY_WORDS = 8;

    /** For each window, x and y of each entry as four 64-bit words each. 85 KiB. */
    private static final long[][] TABLE = packedTables();

    private static final ScalarLimbs OFFSET = randomOffset();

    /** What the sum of the windows lacks. Normalized; nothing may write to it. */
    public static final Affine<FieldElement> CORRECTION = correction();

    private final Arithmetic<FieldElement> f;
    private final JacobianSum<FieldElement> sum;
    private final Affine<FieldElement> entry;
    private final FieldElement negated = new FieldElement();
    private final ScalarLimbs blinded = new ScalarLimbs();
    private final long[] limbs = new long[Limbs.COUNT];

    public GeneratorSum(Arithmetic<FieldElement> f) {
        this.f = f;
        sum = new JacobianSum<>(f);
        entry = Affine.create(f);
    }

    /** r = k/2 + offset. */
    public static void blind(ScalarLimbs r, ScalarLimbs k) {
        r.add(r.half(k), OFFSET);
    }

    /** r = k·G. For k = 0 the last addition cancels, which leaves a proper infinity. */
    public void multiply(Projective<FieldElement> r, ScalarLimbs k) {
        multiply(r, k, true);
    }

    /** {@link #multiply}, reading only the entries it needs. */
    public void multiplyVar(Projective<FieldElement> r, ScalarLimbs k) {
        multiply(r, k, false);
    }

    private void multiply(Projective<FieldElement> r, ScalarLimbs k, boolean readsAll) {
        sumWindows(k, readsAll);
        sum.add(CORRECTION);
        sum.toProjective(r);
        wipe();
    }

    private void sumWindows(ScalarLimbs k, boolean readsAll) {
        blind(blinded, k);
        for (int window = 0; window < WINDOWS; window++) {
            int digit = digit(blinded, window);
            if (readsAll) {
                select(TABLE[window], 0, TABLE[window].length / ENTRY_WORDS, digit);
            } else {
                select(TABLE[window], OddDigit.index(digit), OddDigit.index(digit) + 1, digit);
            }
            if (window == 0) {
                sum.set(entry);
            } else {
                sum.add(entry);
            }
        }
    }

    public static int digit(ScalarLimbs blinded, int window) {
        return OddDigit.of(blinded.bits(window * WIDTH, width(window)), width(window));
    }

    private static int width(int window) {
        return Math.min(WIDTH, 256 - window * WIDTH);
    }

    /** Reads every entry in the range and keeps the digit's. */
    private void select(long[] table, int from, int to, int digit) {
        int index = OddDigit.index(digit);
        long x0 = 0, x1 = 0, x2 = 0, x3 = 0, y0 = 0, y1 = 0, y2 = 0, y3 = 0;
        for (int i = from; i < to; i++) {
            long mask = ((i ^ index) - 1L) >> 63;
            int at = i * ENTRY_WORDS;
            x0 |= table[at] & mask;
            x1 |= table[at + 1] & mask;
            x2 |= table[at + 2] & mask;
            x3 |= table[at + 3] & mask;
            y0 |= table[at + 4] & mask;
            y1 |= table[at + 5] & mask;
            y2 |= table[at + 6] & mask;
            y3 |= table[at + 7] & mask;
        }
        Limbs.setWords(limbs, x0, x1, x2, x3);
        entry.x().setLimbs(limbs, 1);
        Limbs.setWords(limbs, y0, y1, y2, y3);
        entry.y().setLimbs(limbs, 1);
        entry.y().cmov(negated.negate(entry.y(), 1), OddDigit.isNegative(digit));
    }

    private void wipe() {
        sum.wipe();
        entry.clear(f);
        negated.clear();
        blinded.clear();
        Arrays.fill(limbs, 0);
    }

    /** The odd multiples of each window, newly computed. */
    public static List<List<Affine<FieldElement>>> windowTables() {
        int[] widths = new int[WINDOWS];
        for (int window = 0; window < WINDOWS; window++) {
            widths[window] = width(window);
        }
        return OddMultiples.ofGenerator(widths);
    }

    private static long[][] packedTables() {
        List<List<Affine<FieldElement>>> tables = windowTables();
        long[][] packed = new long[WINDOWS][];
        long[] x = new long[Limbs.COUNT];
        long[] y = new long[Limbs.COUNT];
        for (int window = 0; window < WINDOWS; window++) {
            List<Affine<FieldElement>> table = tables.get(window);
            packed[window] = new long[table.size() * ENTRY_WORDS];
            for (int i = 0; i < table.size(); i++) {
                table.get(i).x().toLimbs(x);
                table.get(i).y().toLimbs(y);
                for (int word = 0; word < 4; word++) {
                    packed[window][i * ENTRY_WORDS + word] = Limbs.word(x, word);
                    packed[window][i * ENTRY_WORDS + 4 + word] = Limbs.word(y, word);
                }
            }
        }
        return packed;
    }

    private static ScalarLimbs randomOffset() {
        byte[] bytes = new byte[32];
        new SecureRandom().nextBytes(bytes);
        ScalarLimbs offset = new ScalarLimbs();
        offset.setBytes(bytes, 0);
        Arrays.fill(bytes, (byte) 0);
        return offset.watched();
    }

    /** The sum of the windows for k = 0, negated. */
    private static Affine<FieldElement> correction() {
        FieldArithmetic f = new FieldArithmetic();
        GeneratorSum zero = new GeneratorSum(f);
        zero.sumWindows(new ScalarLimbs(), true);
        Projective<FieldElement> total = Projective.create(f);
        zero.sum.toProjective(total);
        zero.wipe();
        Affine<FieldElement> correction = Normalizer.normalized(total);
        correction.y().negate(correction.y(), 1).normalize();
        return correction;
    }
}
