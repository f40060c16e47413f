package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.support.Peer.timesG;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.integer;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.math.ec.ECPoint;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The lane path with no warm-up. The build also runs this in a fresh JVM with eight lanes, so before C2 and at both widths. */
class LanePathTest {
    private static LaneTables tables;
    private static KnownAnswers known;

    private final Generators some = new Generators(16);
    private final BoundedField f = new BoundedField();
    private final LanePath path = new LanePath(f, tables, known.copy(), () -> 0);

    @BeforeAll
    static void buildTables() {
        assumeTrue(LaneField.LANES >= 4, "vectors here are too narrow for the lanes");
        tables = new LaneTables();
        known = KnownAnswers.compute();
    }

    @Test
    void multiplesOfGAtEveryBatchSize() {
        for (int size = 1; size <= 2 * LaneField.LANES + LaneGenerator.AFFINE_FROM; size++) {
            List<BigInteger> scalars = new ArrayList<>();
            List<CurveTask> tasks = new ArrayList<>();
            for (int i = 0; i < size; i++) {
                scalars.add(integer(some.nonZeroScalar()));
                tasks.add(task(scalars.get(i), BigInteger.ZERO, BigInteger.ONE));
            }
            path.multiplyGenerator(tasks);
            check(tasks, scalars);
        }
    }

    @Test
    void combinationsWithADegenerateOneInEveryLane() {
        List<BigInteger> expected = new ArrayList<>();
        List<CurveTask> tasks = new ArrayList<>();
        for (int i = 0; i < 3 * LaneField.LANES + 1; i++) {
            BigInteger k = integer(some.scalar());
            BigInteger logarithm = integer(some.nonZeroScalar());
            BigInteger g = i % 3 == 0 ? k.multiply(logarithm).negate().mod(N) : integer(some.scalar());
            expected.add(g.add(k.multiply(logarithm)));
            tasks.add(task(g, k, logarithm));
        }
        path.combineVar(tasks);
        check(tasks, expected);
    }

    @Test
    void everyFormulaStaysWithinTheKernelsBounds() {
        known.check(path);
        assertThat(f.largestProduct).isBetween(9, 40);
    }

    @Test
    void theBoundsCheckNoticesABreach() {
        double[] a = f.element();
        f.scale(a, 7, a);
        assertThrows(AssertionError.class, () -> f.sqr(f.element(), a));
        assertThrows(AssertionError.class, () -> f.sqrAdd(f.element(), f.element(), -3, a));
    }

    @Test
    void tablesTakeUnderTwoMebibytes() {
        long doubles = tables.wide.length;
        for (double[][] window : tables.windows) {
            doubles += (long) window.length * window[0].length;
        }
        for (long[] window : tables.shared) {
            doubles += window.length;
        }
        assertThat(doubles * Double.BYTES).isLessThan(2 << 20);
    }

    static CurveTask task(BigInteger g, BigInteger k, BigInteger logarithm) {
        CurveTask task = new CurveTask();
        task.g().setBytes(toBytes(g), 0);
        task.k().setBytes(toBytes(k), 0);
        byte[] point = timesG(logarithm).getEncoded(false);
        task.point().x().setBytes(point, 1);
        task.point().y().setBytes(point, 33);
        return task;
    }

    static void check(List<CurveTask> tasks, List<BigInteger> logarithms) {
        for (int i = 0; i < tasks.size(); i++) {
            ECPoint expected = timesG(logarithms.get(i));
            assertEquals(expected.isInfinity(), Curve.isAbsent(tasks.get(i).point()));
            if (!expected.isInfinity()) {
                assertEquals(
                        expected.getAffineXCoord().toBigInteger(),
                        integer(tasks.get(i).point().x()));
                assertEquals(
                        expected.getAffineYCoord().toBigInteger(),
                        integer(tasks.get(i).point().y()));
            }
        }
    }
}
