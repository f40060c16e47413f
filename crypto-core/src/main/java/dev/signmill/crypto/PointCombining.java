package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.List;
import java.util.Optional;

/** g·G + k·P for public scalars, as a part of {@link SumOfProducts}. Empty for zero. */
final class PointCombining extends Operation<Optional<NonZeroPoint>> {
    private static final Procedure<PointCombining, Optional<NonZeroPoint>> PROCEDURE = PointCombining::runAllVar;

    private final ScalarLimbs g;
    private final ScalarLimbs k;
    private final byte[] point;

    PointCombining(ScalarLimbs g, ScalarLimbs k, NonZeroPoint point) {
        super(PROCEDURE);
        this.g = g;
        this.k = k;
        this.point = point.toUncompressed();
    }

    private static List<Optional<NonZeroPoint>> runAllVar(Workspace work, List<PointCombining> batch) {
        PointEncoding.decodeAllVar(work, batch, item -> item.point);
        List<CurveTask> tasks = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            work.task(i).g().set(batch.get(i).g);
            work.task(i).k().set(batch.get(i).k);
            tasks.add(work.task(i));
        }
        work.path().combineVar(tasks);
        return work.points(batch.size());
    }
}
