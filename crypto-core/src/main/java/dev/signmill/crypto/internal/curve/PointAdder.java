package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.util.List;

/** Adds public points in pairs, with one inversion for all: too little work to earn the lanes. One thread at a time. */
public final class PointAdder {
    private final FieldArithmetic f = new FieldArithmetic();
    private final CompleteFormulas<FieldElement> formulas = new CompleteFormulas<>(f);
    private final Projective<FieldElement> addend = Projective.create(f);
    private final Normalizer normalizer = new Normalizer();
    private final Curve curve = new Curve();

    /** Each sum's point gains that of the addend at the same index. The caller rules out opposite points. */
    public void addVar(List<CurveTask> sums, List<CurveTask> addends) {
        for (int i = 0; i < sums.size(); i++) {
            Projective<FieldElement> sum = normalizer.input(i);
            sum.set(f, sums.get(i).point());
            addend.set(f, addends.get(i).point());
            formulas.add(sum, sum, addend);
        }
        normalizer.finish(sums);
        for (CurveTask sum : sums) {
            if (!curve.contains(sum.point())) {
                throw new ArithmeticFault("a sum of two points is off the curve");
            }
        }
    }
}
