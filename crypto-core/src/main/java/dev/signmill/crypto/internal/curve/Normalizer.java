package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Slots;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns projective results into normalized affine ones, with one inversion for all. Infinity stays out of that
 * inversion and comes out {@linkplain Curve#isAbsent absent}. One thread at a time.
 */
public final class Normalizer {
    private final FieldArithmetic f = new FieldArithmetic();
    private final AffineBatch<FieldElement> batch = new AffineBatch<>(f);
    private final Slots<Projective<FieldElement>> inputs = new Slots<>(() -> Projective.create(f));
    private final Consumer<Projective<FieldElement>> wiper;

    public Normalizer() {
        wiper = p -> p.setInfinity(f);
    }

    /** A new affine form of one point. */
    public static Affine<FieldElement> normalized(Projective<FieldElement> p) {
        FieldElement inverse = new FieldElement().invert(p.z());
        Affine<FieldElement> r = new Affine<>(
                new FieldElement().mul(p.x(), inverse).normalize(),
                new FieldElement().mul(p.y(), inverse).normalize());
        inverse.clear();
        return r;
    }

    /** Where the result of the task at this index is to be put. */
    public Projective<FieldElement> input(int index) {
        return inputs.get(index);
    }

    /** For a batch that broke off: {@link #finish} wipes the inputs itself. */
    public void wipe() {
        inputs.wipe(wiper);
    }

    public void finish(List<CurveTask> tasks) {
        for (int i = 0; i < tasks.size(); i++) {
            if (input(i).z().normalizesToZero()) {
                tasks.get(i).point().clear(f);
            } else {
                batch.normalize(tasks.get(i).point(), input(i));
            }
        }
        batch.flushNormalized();
        batch.wipe();
        boolean lost = false;
        for (int i = 0; i < tasks.size(); i++) {
            tasks.get(i).normalize();
            lost |= Curve.isAbsent(tasks.get(i).point()) && !input(i).z().normalizesToZero();
            input(i).setInfinity(f);
        }
        if (lost) {
            throw new ArithmeticFault("an inverse of zero made a point look like infinity");
        }
    }
}
