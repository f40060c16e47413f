package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Sums of public products come out of the lanes as they do from the scalar path. */
class PublicProductsTest {
    private final Generators some = new Generators(37);

    @Test
    void withGZeroAndOppositePointsAmongTheTerms() {
        Engine lanes = EnginePath.LANES.engine();
        long before = lanes.laneOperations();
        Point h = some.nonZeroPoint();
        List<Point> special = List.of(NonZeroPoint.G, Point.zero(), h, h.negate());
        for (int round = 0; round < 60; round++) {
            Scalar repeated = some.scalar().markPublic();
            List<Scalar> scalars = new ArrayList<>();
            List<Point> points = new ArrayList<>();
            for (int i = round % 3 == 0 ? some.below(12) : some.below(3); i >= 0; i--) {
                scalars.add(some.below(2) == 0 ? repeated : some.scalar().markPublic());
                points.add(some.below(4) == 0 ? some.point() : special.get(some.below(special.size())));
            }
            assertThat(sum(lanes, scalars, points).toString())
                    .isEqualTo(sum(Engine.scalar(), scalars, points).toString());
        }
        assertThat(lanes.laneOperations() - before).as(lanes.reason()).isGreaterThan(60);
    }

    private static Point sum(Engine engine, List<Scalar> scalars, List<Point> points) {
        return new Point(new SumOfProducts(new FieldArithmetic(), engine).compute(scalars, points));
    }
}
