package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.math.Constants;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What all threads share for {@link LaneVerifier}. The warm-up builds none of it, so a program that only signs pays
 * nothing. Thread-safe.
 */
final class VerifyingTables {
    final KeyTables keys;

    private volatile @Nullable Fixed fixed;

    /** G's comb, and problems under one key: the key, its comb, and the tasks that hold the scalar path's answers. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    record Fixed(double[] generator, Affine<FieldElement> key, double[] keyComb, List<CurveTask> answers) {}

    VerifyingTables(long heapBytes) {
        keys = new KeyTables(heapBytes);
    }

    /** Built on first use. Threads may race to do so. */
    Fixed fixed(LaneField f) {
        Fixed known = fixed;
        if (known == null) {
            known = build(f);
            Constants.requireIntact();
            fixed = known;
        }
        return known;
    }

    private static Fixed build(LaneField f) {
        FieldArithmetic arithmetic = new FieldArithmetic();
        ScalarPath scalar = new ScalarPath();
        SplittableRandom random = new SplittableRandom(257);
        CurveTask key = draw(random);
        scalar.multiplyGenerator(List.of(key));
        List<CurveTask> answers = new ArrayList<>();
        for (int i = 0; i < LANES; i++) {
            answers.add(draw(random));
            answers.get(i).point().set(arithmetic, key.point());
        }
        scalar.combineVar(answers);
        return new Fixed(
                Comb.buildVar(f, new Affine<>(Curve.G.x(), Curve.G.y()), Comb.GENERATOR_WIDTH),
                key.point(),
                Comb.buildVar(f, key.point(), Comb.KEY_WIDTH),
                answers);
    }

    private static CurveTask draw(SplittableRandom random) {
        byte[] bytes = new byte[64];
        random.nextBytes(bytes);
        CurveTask task = new CurveTask();
        task.g().setBytes(bytes, 0);
        task.k().setBytes(bytes, 32);
        return task;
    }
}
