package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Σ k·point for public scalars: shared doublings, and an addition only at the sparse digits of each half's non-adjacent
 * form. One thread at a time.
 */
public final class VariableTimeSum {
    private static final int WIDTH = 5;
    private static final int GENERATOR_WIDTH = 10;
    private static final int DIGITS = 130;

    private final Arithmetic<FieldElement> f;
    private final JacobianSum<FieldElement> sum;
    private final OddMultiples multiples;
    private final ConstantTimeSum complete;
    private final Slots<List<Affine<FieldElement>>> ownTables;
    private final List<List<Affine<FieldElement>>> tables = new ArrayList<>();
    private final Slots<int[]> digits = new Slots<>(() -> new int[DIGITS]);
    private final SplitScalar split = new SplitScalar();
    private final Affine<FieldElement> entry;
    private final List<Term> pair;

    private static final class Generator {
        static final List<Affine<FieldElement>> TABLE =
                OddMultiples.ofGenerator(GENERATOR_WIDTH - 1).get(0);
    }

    public VariableTimeSum(Arithmetic<FieldElement> f) {
        this.f = f;
        sum = new JacobianSum<>(f);
        multiples = new OddMultiples(f);
        complete = new ConstantTimeSum(f);
        ownTables = new Slots<>(() -> OddMultiples.newTable(f, 1 << (WIDTH - 2)));
        entry = Affine.create(f);
        pair = List.of(new Term(new ScalarLimbs(), Curve.G), new Term(new ScalarLimbs(), Projective.create(f)));
    }

    /** r = g·G + k·point. */
    public void combineVar(Projective<FieldElement> r, CurveTask task) {
        pair.get(0).k().set(task.g());
        pair.get(1).k().set(task.k());
        pair.get(1).point().set(f, task.point());
        sumVar(r, pair);
    }

    /** r, which is no operand, becomes the sum. A term on {@link Curve#G} itself uses a wider table. */
    @SuppressWarnings("ReferenceEquality")
    public void sumVar(Projective<FieldElement> r, List<Term> terms) {
        tables.clear();
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            if (term.point() == Curve.G) {
                enter(term.k(), Generator.TABLE, GENERATOR_WIDTH);
            } else if (!term.point().z().normalizesToZeroVar()) {
                multiples.fill(ownTables.get(i), term.point());
                enter(term.k(), ownTables.get(i), WIDTH);
            }
        }
        boolean started = false;
        for (int position = DIGITS - 1; position >= 0; position--) {
            if (started) {
                sum.twice();
            }
            for (int row = 0; row < 2 * tables.size(); row++) {
                int digit = digits.get(row)[position];
                if (digit != 0) {
                    lookUpVar(tables.get(row / 2), digit, row % 2 == 1);
                    if (started) {
                        sum.add(entry);
                    } else {
                        sum.set(entry);
                    }
                    started = true;
                }
            }
        }
        if (!started) {
            r.setInfinity(f);
            return;
        }
        sum.toProjective(r);
        if (r.z().normalizesToZeroVar()) {
            complete.sum(r, terms);
        }
    }

    private void enter(ScalarLimbs k, List<Affine<FieldElement>> table, int width) {
        split.set(k);
        recodeVar(digits.get(2 * tables.size()), 0, width);
        recodeVar(digits.get(2 * tables.size() + 1), 1, width);
        tables.add(table);
    }

    /** Odd digits below 2^(width − 1) in size, at least a width apart. A negative half ends in ones and a carry. */
    private void recodeVar(int[] row, int half, int width) {
        Arrays.fill(row, 0);
        int carry = 0;
        int position = 0;
        while (position < DIGITS) {
            if (split.bits(half, position, 1) == carry) {
                position++;
            } else {
                int window = split.bits(half, position, width) + carry;
                carry = window >> (width - 1);
                row[position] = window - (carry << width);
                position += width;
            }
        }
    }

    private void lookUpVar(List<Affine<FieldElement>> table, int digit, boolean timesLambda) {
        entry.set(f, table.get(OddDigit.index(digit)));
        if (timesLambda) {
            f.mul(entry.x(), entry.x(), Curve.BETA);
        }
        if (digit < 0) {
            entry.y().negate(entry.y(), 1);
        }
    }
}
