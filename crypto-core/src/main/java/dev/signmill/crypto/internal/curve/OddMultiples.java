package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.Slots;
import java.util.ArrayList;
import java.util.List;

/** Builds the tables p, 3p, 5p, … that every multiplication looks its digits up in. One thread at a time. */
public final class OddMultiples {
    private final Arithmetic<FieldElement> f;
    private final CompleteFormulas<FieldElement> formulas;
    private final AffineBatch<FieldElement> batch;
    private final Projective<FieldElement> doubled;
    private final Slots<Projective<FieldElement>> multiples;

    OddMultiples(Arithmetic<FieldElement> f) {
        this.f = f;
        formulas = new CompleteFormulas<>(f);
        batch = new AffineBatch<>(f);
        doubled = Projective.create(f);
        multiples = new Slots<>(() -> Projective.create(f));
    }

    /** A table of G for each window of a scalar, lowest first: the odd multiples of 2^position·G, normalized. */
    public static List<List<Affine<FieldElement>>> ofGenerator(int... widths) {
        FieldArithmetic f = new FieldArithmetic();
        OddMultiples builder = new OddMultiples(f);
        Projective<FieldElement> base = Projective.create(f);
        base.set(f, Curve.G);
        List<List<Affine<FieldElement>>> tables = new ArrayList<>();
        for (int width : widths) {
            int size = 1 << (width - 1);
            List<Affine<FieldElement>> table = newTable(f, size);
            builder.fill(table, base);
            builder.formulas.add(base, base, builder.get(size - 1));
            for (Affine<FieldElement> entry : table) {
                entry.x().normalizeVar();
                entry.y().normalizeVar();
            }
            tables.add(table);
        }
        return tables;
    }

    static List<Affine<FieldElement>> newTable(Arithmetic<FieldElement> f, int size) {
        List<Affine<FieldElement>> table = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            table.add(Affine.create(f));
        }
        return table;
    }

    /** Computes the first multiples of any p, for {@link #get}. */
    void compute(Projective<FieldElement> p, int count) {
        formulas.twice(doubled, p);
        multiples.get(0).set(f, p);
        for (int i = 1; i < count; i++) {
            formulas.add(multiples.get(i), multiples.get(i - 1), doubled);
        }
    }

    /** (2·index + 1)·p. */
    Projective<FieldElement> get(int index) {
        return multiples.get(index);
    }

    /** Fills the table for a p that is not infinity. */
    void fill(List<Affine<FieldElement>> table, Projective<FieldElement> p) {
        batch.wipe();
        compute(p, table.size());
        for (int i = 0; i < table.size(); i++) {
            batch.normalize(table.get(i), multiples.get(i));
        }
        batch.flushNormalized();
    }
}
