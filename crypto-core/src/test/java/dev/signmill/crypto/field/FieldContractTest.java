package dev.signmill.crypto.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;

/** Each breach of a contract fails with assertions on. The values are harmless: only the tracking can notice. */
class FieldContractTest {
    private final FieldElement r = new FieldElement();

    private static FieldElement lazy(int magnitude) {
        return new FieldElement().setLimbs(new long[10], magnitude);
    }

    @TestFactory
    Stream<DynamicTest> breaches() {
        FieldElement one = FieldElement.one();
        long[] tooLarge = new long[10];
        tooLarge[9] = 1 << 23;
        long[] negative = new long[10];
        negative[3] = -1;
        return Stream.of(
                breach("setInt above its range", () -> r.setInt(0x8000)),
                breach("setInt below its range", () -> r.setInt(-1)),
                breach("a limb past its magnitude", () -> r.setLimbs(tooLarge, 1)),
                breach("a negative limb", () -> r.setLimbs(negative, 1)),
                breach("eleven limbs", () -> r.setLimbs(new long[11], 1)),
                breach("bounds past 32", () -> r.setBounds(33)),
                breach("isZero", () -> lazy(1).isZero()),
                breach("isOdd", () -> lazy(1).isOdd()),
                breach(
                        "isOdd after a weak normalization",
                        () -> lazy(2).normalizeWeak().isOdd()),
                breach("isOdd after a product", () -> r.mul(one, one).isOdd()),
                breach("compareVar, left", () -> lazy(1).compareVar(one)),
                breach("compareVar, right", () -> one.compareVar(lazy(1))),
                breach("toBytes", () -> lazy(1).toBytes(new byte[32], 0)),
                breach("toStorage", () -> lazy(1).toStorage(new FieldStorage())),
                breach("storage of p or more", () -> r.setStorage(new FieldStorage(-1, -1, -1, -1, -1, -1, -1, -1))),
                breach("isEqual, left", () -> lazy(2).isEqual(one)),
                breach("isEqual, right", () -> one.isEqual(lazy(2))),
                breach("isEqualVar, left", () -> lazy(2).isEqualVar(one)),
                breach("isEqualVar, right", () -> one.isEqualVar(lazy(2))),
                breach("a sum past 32", () -> r.add(lazy(16), lazy(17))),
                breach("a multiple past 32", () -> r.mulInt(lazy(3), 11)),
                breach("a negative multiple", () -> r.mulInt(lazy(0), -1)),
                breach("negate with too small an m", () -> r.negate(lazy(3), 2)),
                breach("negate past 32", () -> r.negate(one, 32)),
                breach("subtract with too small an m", () -> r.subtract(one, lazy(3), 2)),
                breach("subtract past 32", () -> r.subtract(lazy(31), one, 1)),
                breach("mul, left", () -> r.mul(lazy(9), one)),
                breach("mul, right", () -> r.mul(one, lazy(9))),
                breach("sqr", () -> r.sqr(lazy(9))),
                breach("invert", () -> r.invert(lazy(9))),
                breach("invertVar", () -> r.invertVar(lazy(9))),
                breach("sqrt", () -> r.sqrt(lazy(9))),
                breach(
                        "a magnitude that cmov did not move",
                        () -> r.sqr(r.setInt(1).cmov(lazy(9), 0))),
                breach("a cmov flag of 2", () -> r.cmov(one, 2)),
                breach("a storage cmov flag of -1", () -> new FieldStorage().cmov(new FieldStorage(), -1)));
    }

    private static DynamicTest breach(String name, Executable call) {
        return dynamicTest(name, () -> assertThrows(AssertionError.class, call));
    }

    @Test
    void withAssertionsOffNothingIsTracked() throws Exception {
        URL classes = FieldElement.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, null)) {
            loader.clearAssertionStatus();
            Class<?> type = loader.loadClass(FieldElement.class.getName());
            Object element = type.getConstructor().newInstance();
            type.getMethod("setBounds", int.class).invoke(element, 20);
            type.getMethod("isOdd").invoke(element);

            var magnitude = type.getDeclaredMethod("magnitude");
            magnitude.setAccessible(true);
            assertThat(magnitude.invoke(element)).isEqualTo(0);
        }
    }
}
