package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.OddDigit;
import dev.signmill.crypto.internal.math.Slots;
import dev.signmill.crypto.internal.math.SplitScalar;
import java.util.Arrays;
import java.util.List;

/**
 * Σ k·point for secret scalars, with shared doublings (Straus). Fixed windows, whole-table scans and complete formulas:
 * the work depends on the number of terms alone, and zero and infinity need no care. One thread at a time.
 */
public final class ConstantTimeSum {
    private static final int WIDTH = 4;
    private static final int TABLE_SIZE = 1 << (WIDTH - 1);

    private final Arithmetic<FieldElement> f;
    private final CompleteFormulas<FieldElement> formulas;
    private final Slots<OddMultiples> tables;
    private final SplitScalar split = new SplitScalar();
    private final Slots<int[]> digits = new Slots<>(() -> new int[2 * SplitScalar.windows(WIDTH)]);
    private final Projective<FieldElement> entry;
    private final FieldElement negated = new FieldElement();

    public ConstantTimeSum(Arithmetic<FieldElement> f) {
        this.f = f;
        formulas = new CompleteFormulas<>(f);
        tables = new Slots<>(() -> new OddMultiples(f));
        entry = Projective.create(f);
    }

    public void sum(Projective<FieldElement> r, List<Term> terms) {
        for (int i = 0; i < terms.size(); i++) {
            split.oddDigits(digits.get(i), terms.get(i).k(), WIDTH);
            tables.get(i).compute(terms.get(i).point(), TABLE_SIZE);
        }
        r.setInfinity(f);
        for (int window = SplitScalar.windows(WIDTH) - 1; window >= 0; window--) {
            for (int i = 0; i < terms.size(); i++) {
                select(tables.get(i), digits.get(i)[2 * window]);
                formulas.add(r, r, entry);
                select(tables.get(i), digits.get(i)[2 * window + 1]);
                f.mul(entry.x(), entry.x(), Curve.BETA);
                formulas.add(r, r, entry);
            }
            for (int i = 0; window > 0 && i < WIDTH; i++) {
                formulas.twice(r, r);
            }
        }
        split.wipe();
        digits.wipe(row -> Arrays.fill(row, 0));
        formulas.wipe();
        entry.setInfinity(f);
        negated.clear();
    }

    private void select(OddMultiples table, int digit) {
        int index = OddDigit.index(digit);
        entry.set(f, table.get(0));
        for (int i = 1; i < TABLE_SIZE; i++) {
            int wanted = ((i ^ index) - 1) >>> 31;
            entry.x().cmov(table.get(i).x(), wanted);
            entry.y().cmov(table.get(i).y(), wanted);
            entry.z().cmov(table.get(i).z(), wanted);
        }
        entry.y().cmov(negated.negate(entry.y(), 2), OddDigit.isNegative(digit));
        entry.y().normalizeWeak();
    }
}
