package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.testing.Generators;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NormalizeAllTest {
    private final Generators draw = new Generators(352);

    @Test
    void givesEachPointBackAndZeroSpoilsNone() {
        List<Point> points = new ArrayList<>(List.of(Point.zero(), NonZeroPoint.G));
        for (int i = 0; i < 50; i++) {
            Point point = draw.point();
            points.addAll(List.of(point.add(draw.point()), point.subtract(point), point.normalize()));
        }
        assertThat(Point.normalizeAll(points))
                .isEqualTo(points)
                .allMatch(point -> point instanceof NonZeroPoint known ? known.isAffine() : point.isZero())
                .map(Point::toString)
                .isEqualTo(points.stream().map(Point::toString).toList());
        assertThat(Point.normalizeAll(List.of())).isEmpty();
    }

    @Test
    void refusesADamagedPoint() {
        Point sum = NonZeroPoint.G.add(NonZeroPoint.G);
        sum.coordinates.x().setInt(5);
        assertThatIllegalStateException()
                .isThrownBy(() -> Point.normalizeAll(List.of(sum)))
                .withMessageContaining("off the curve");
    }
}
