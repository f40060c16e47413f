package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.ConstantTimeSum;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.GeneratorSum;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.curve.Term;
import dev.signmill.crypto.internal.curve.VariableTimeSum;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.Constants;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** One multi-scalar multiplication. This is where a scalar's marker picks the code that runs. */
final class SumOfProducts {
    /** Terms that share doublings. More would gain under 2% and leave the cache. */
    private static final int CHUNK = 64;

    private final Arithmetic<FieldElement> f;
    private final CompleteFormulas<FieldElement> formulas;
    private final Projective<FieldElement> total;
    private final Projective<FieldElement> part;

    SumOfProducts(Arithmetic<FieldElement> f) {
        this.f = f;
        formulas = new CompleteFormulas<>(f);
        total = Projective.create(f);
        part = Projective.create(f);
    }

    Projective<FieldElement> compute(List<? extends Scalar> scalars, List<? extends Point> points) {
        if (scalars.size() != points.size()) {
            throw new IllegalArgumentException(
                    "each point needs one scalar, but there are " + scalars.size() + " for " + points.size());
        }
        List<Term> secretTerms = new ArrayList<>();
        List<Term> publicTerms = new ArrayList<>();
        List<Term> secretOnG = new ArrayList<>();
        try {
            var point = points.iterator();
            for (Scalar scalar : scalars) {
                Term term = new Term(ScalarValue.copyOf(scalar), point.next().coordinates);
                (scalar.isPublic() ? publicTerms : isOnG(term) ? secretOnG : secretTerms).add(term);
            }
            for (Term term : secretOnG) {
                new GeneratorSum(f).multiply(part, term.k());
                formulas.add(total, total, part);
            }
            if (!secretTerms.isEmpty()) {
                addInChunks(secretTerms, new ConstantTimeSum(f)::sum);
            }
            if (publicTerms.size() == 1 && isOnG(publicTerms.get(0))) {
                new GeneratorSum(f).multiplyVar(part, publicTerms.get(0).k());
                formulas.add(total, total, part);
            } else if (!publicTerms.isEmpty()) {
                addInChunks(publicTerms, new VariableTimeSum(f)::sumVar);
            }
            Constants.requireIntact();
            return total;
        } finally {
            secretOnG.forEach(term -> term.k().clear());
            secretTerms.forEach(term -> term.k().clear());
            part.setInfinity(f);
            formulas.wipe();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isOnG(Term term) {
        return term.point() == Curve.G;
    }

    private void addInChunks(List<Term> terms, BiConsumer<Projective<FieldElement>, List<Term>> sum) {
        for (int from = 0; from < terms.size(); from += CHUNK) {
            sum.accept(part, terms.subList(from, Math.min(from + CHUNK, terms.size())));
            formulas.add(total, total, part);
        }
    }
}
