package dev.signmill.crypto;

import static dev.signmill.crypto.NonZeroPoint.G;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.testing.Generators;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The marker picks the code: shown by the sequence of field operations, not by a clock. */
class SecrecyMarkerTest {
    private final Generators some = new Generators(5);
    private final Point h = some.nonZeroPoint();

    @Test
    void secretScalarsAllTakeTheSameOperations() {
        List<String> forZero = trace(Scalar.zero(), Scalar.zero());
        for (int i = 0; i < 20; i++) {
            assertThat(trace(some.scalar(), some.scalar()).equals(forZero)).isTrue();
        }
    }

    @Test
    void publicScalarsTakeFewerAndSmallOnesFarFewer() {
        Scalar a = Scalar.fromBytesModOrder(some.bytes(32));
        Scalar b = Scalar.fromBytesModOrder(some.bytes(32));
        Scalar small = Scalar.fromUnsignedInt(1000).markPublic();
        int secret = trace(a, b).size();
        assertThat(trace(a.markPublic(), b.markPublic()).size()).isLessThan(secret * 3 / 4);
        assertThat(trace(small, small).size()).isLessThan(secret / 5);
    }

    @Test
    void aPublicTermDoesNotDragASecretOneIntoVariableTime() {
        Scalar open = some.scalar().markPublic();
        assertThat(trace(open, Scalar.one()).equals(trace(open, some.scalar()))).isTrue();
        assertThat(trace(Scalar.one(), open).equals(trace(some.scalar(), open))).isTrue();
    }

    @SuppressWarnings("unchecked")
    private List<String> trace(Scalar onG, Scalar onH) {
        List<String> calls = new ArrayList<>();
        FieldArithmetic real = new FieldArithmetic();
        Object recording = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Arithmetic.class}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    return method.invoke(real, arguments);
                });
        new SumOfProducts((Arithmetic<FieldElement>) recording, Engine.scalar())
                .compute(List.of(onG, onH), List.of(G, h));
        return calls;
    }
}
