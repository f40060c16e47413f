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
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** One multi-scalar multiplication. This is where a scalar's marker picks the code that runs. */
final class SumOfProducts {
    /** Terms that share doublings. More would gain under 2% and leave the cache. */
    private static final int CHUNK = 64;

    private final Engine engine;
    private final Arithmetic<FieldElement> f;
    private final CompleteFormulas<FieldElement> formulas;
    private final Projective<FieldElement> total;
    private final Projective<FieldElement> part;

    SumOfProducts(Arithmetic<FieldElement> f) {
        this(f, Engine.shared());
    }

    /** The engine gets the public terms, while its lanes are on. */
    SumOfProducts(Arithmetic<FieldElement> f, Engine engine) {
        this.engine = engine;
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
            } else if (engine.lanes() > 0 && !publicTerms.isEmpty()) {
                addInLanesVar(publicTerms);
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

    /** Each product by itself, with the terms on G riding on the first. */
    private void addInLanesVar(List<Term> terms) {
        ScalarLimbs onG = new ScalarLimbs();
        terms.stream().filter(SumOfProducts::isOnG).forEach(term -> onG.add(onG, term.k()));
        ScalarLimbs zero = new ScalarLimbs();
        List<PointCombining> products = new ArrayList<>();
        for (Term term : terms) {
            if (!isOnG(term) && !term.point().z().normalizesToZeroVar()) {
                products.add(
                        new PointCombining(products.isEmpty() ? onG : zero, term.k(), new NonZeroPoint(term.point())));
            }
        }
        if (products.isEmpty()) {
            products.add(new PointCombining(onG, zero, NonZeroPoint.G));
        }
        for (Optional<NonZeroPoint> product : engine.run(products)) {
            product.ifPresent(point -> formulas.add(total, total, point.coordinates));
        }
    }

    private void addInChunks(List<Term> terms, BiConsumer<Projective<FieldElement>, List<Term>> sum) {
        for (int from = 0; from < terms.size(); from += CHUNK) {
            sum.accept(part, terms.subList(from, Math.min(from + CHUNK, terms.size())));
            formulas.add(total, total, part);
        }
    }
}
