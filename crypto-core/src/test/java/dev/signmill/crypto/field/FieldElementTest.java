package dev.signmill.crypto.field;

import static dev.signmill.crypto.testing.Generators.P;
import static dev.signmill.crypto.testing.Generators.integer;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Every operation against BigInteger, with every way of aliasing its arguments. */
class FieldElementTest {
    private static final int ROUNDS = 4_000;

    private final Generators some = new Generators(1);

    private interface Binary {
        void apply(FieldElement r, FieldElement a, FieldElement b);
    }

    @Test
    void constants() {
        assertState(FieldElement.one(), ONE, 1, true);
        BigInteger beta = integer(FieldElement.beta());
        assertThat(beta.toString(16)).startsWith("7ae96a2b");
        assertThat(beta.modPow(BigInteger.valueOf(3), P)).isEqualTo(ONE);
        FieldElement.one().clear();
        assertState(FieldElement.one(), ONE, 1, true);
    }

    @Test
    void smallIntegers() {
        assertState(new FieldElement(), ZERO, 0, true);
        assertState(some.fieldElement(32).setInt(0), ZERO, 0, true);
        assertState(some.fieldElement(32).setInt(0x7FFF), BigInteger.valueOf(0x7FFF), 1, true);
        assertState(some.fieldElement(32).clear(), ZERO, 0, true);
    }

    @Test
    void boundsAreTheLargestLimbsOfEachMagnitude() {
        for (int m = 0; m <= 32; m++) {
            FieldElement bound = new FieldElement().setBounds(m);
            assertEquals(TWO.pow(256).subtract(ONE).multiply(BigInteger.valueOf(2L * m)), integer(bound));
            assertState(bound, integer(bound), m, m == 0);
        }
    }

    @Test
    void normalizing() {
        int zeros = 0;
        for (int i = 0; i < 5 * ROUNDS; i++) {
            FieldElement a = some.fieldElement(some.below(33));
            BigInteger value = integer(a).mod(P);
            zeros += value.signum() == 0 && integer(a).signum() != 0 ? 1 : 0;
            assertEquals(value.signum() == 0, a.normalizesToZero());
            assertEquals(value.signum() == 0, a.normalizesToZeroVar());
            assertState(copy(a).normalizeWeak(), value, 1, false);
            assertState(copy(a).normalizeVar(), value, 1, true);
            assertState(a.normalize(), value, 1, true);
            assertEquals(value.signum() == 0, a.isZero());
            assertEquals(value.testBit(0), a.isOdd());
        }
        assertThat(zeros).as("multiples of p among the inputs").isGreaterThan(100);
    }

    @Test
    void bytesAndStorage() {
        for (int i = 0; i < ROUNDS; i++) {
            BigInteger number = some.number();
            byte[] padded = new byte[35];
            System.arraycopy(toBytes(number), 0, padded, 3, 32);
            FieldElement a = new FieldElement();
            boolean below = number.compareTo(P) < 0;
            assertEquals(below, a.setBytes(padded, 3));
            assertState(a, number, 1, below);

            byte[] out = new byte[32];
            a.normalize().toBytes(out, 0);
            assertEquals(number.mod(P), new BigInteger(1, out));

            FieldStorage stored = a.toStorage(new FieldStorage());
            for (int word = 0; word < FieldStorage.WORDS; word++) {
                assertEquals(number.mod(P).shiftRight(32 * word).intValue(), stored.word(word));
            }
            assertState(new FieldElement().setStorage(stored), number, 1, true);
        }
    }

    @Test
    void storageIsConstructedMostSignificantFirstAndIndexedLeastFirst() {
        FieldStorage storage = new FieldStorage(8, 7, 6, 5, 4, 3, 2, -1);
        assertThat(integer(new FieldElement().setStorage(storage)).toString(16))
                .isEqualTo("8000000070000000600000005000000040000000300000002ffffffff");
        assertThat(storage.word(0)).isEqualTo(-1);
        storage.clear();
        assertThat(new FieldElement().setStorage(storage).isZero()).isTrue();
    }

    @Test
    void comparing() {
        for (int i = 0; i < ROUNDS; i++) {
            FieldElement a = some.fieldElement(1);
            FieldElement b = i % 3 == 0 ? copy(a).normalize() : some.fieldElement(1);
            int order = integer(a).mod(P).compareTo(integer(b).mod(P));
            assertEquals(order == 0, a.isEqual(b));
            assertEquals(order == 0, a.isEqualVar(b));
            assertThat(a.isEqual(a)).isTrue();
            assertEquals(order, a.normalize().compareVar(b.normalize()));
        }
    }

    @Test
    void linearOperations() {
        for (int i = 0; i < ROUNDS; i++) {
            int m = some.below(16);
            int rest = some.below(33 - m);
            checkBinary(m, rest, FieldElement::add, BigInteger::add, m + rest);
            checkBinary(m, m, FieldElement::add, BigInteger::add, 2 * m);
            checkBinary(m, m, (r, a, b) -> r.subtract(a, b, m), BigInteger::subtract, 2 * m + 1);

            int any = some.below(32);
            int limit = any + some.below(32 - any);
            checkUnary(any, (r, a) -> r.negate(a, limit), BigInteger::negate, limit + 1, false);
            checkUnary(any + 1, FieldElement::half, a -> a.multiply(TWO.modInverse(P)), (any + 1) / 2 + 1, false);
            int k = some.below(32 / Math.max(any, 1) + 1);
            checkUnary(any, (r, a) -> r.mulInt(a, k), a -> a.multiply(BigInteger.valueOf(k)), any * k, false);
        }
    }

    @Test
    void products() {
        for (int i = 0; i < 3 * ROUNDS; i++) {
            int m = i % 2 == 0 ? 8 : some.below(9);
            checkBinary(m, i % 4 < 2 ? m : some.below(9), FieldElement::mul, BigInteger::multiply, 1);
            checkUnary(m, FieldElement::sqr, a -> a.pow(2), 1, false);
        }
    }

    @Test
    void inverses() {
        UnaryOperator<BigInteger> inverse = a -> a.mod(P).signum() == 0 ? ZERO : a.modInverse(P);
        for (int i = 0; i < ROUNDS; i++) {
            checkUnary(some.below(9), FieldElement::invert, inverse, 1, true);
            checkUnary(some.below(9), FieldElement::invertVar, inverse, 1, true);
        }
    }

    @Test
    void squareRoots() {
        BigInteger half = P.shiftRight(1);
        for (int i = 0; i < ROUNDS / 8; i++) {
            FieldElement a = some.fieldElement(some.below(9));
            BigInteger value = integer(a).mod(P);
            FieldElement root = i % 2 == 0 ? a : new FieldElement();
            boolean exists = root.sqrt(a);
            assertEquals(value.modPow(half, P).compareTo(ONE) <= 0, exists);
            assertEquals(
                    exists ? value : P.subtract(value), integer(root).pow(2).mod(P));
            assertThat(integer(root).modPow(half, P)).as("the root is a square").isLessThanOrEqualTo(ONE);
            assertEquals(1, root.magnitude());
        }
    }

    @Test
    void conditionalMoves() {
        for (int i = 0; i < ROUNDS; i++) {
            int flag = i % 2;
            int m = some.below(33);
            int other = some.below(33);
            checkBinary(m, m, (r, a, b) -> r.set(copy(a).cmov(b, flag)), (a, b) -> flag == 1 ? b : a, m);
            FieldElement a = some.fieldElement(m);
            FieldElement b = some.fieldElement(other);
            assertState(copy(a).cmov(b, flag), integer(flag == 1 ? b : a), Math.max(m, other), false);
            assertState(a.cmov(a, flag), integer(a), m, false);
            assertState(copy(a.normalize()).cmov(b.normalize(), flag), integer(flag == 1 ? b : a), 1, true);

            FieldStorage moved = a.toStorage(new FieldStorage()).cmov(b.toStorage(new FieldStorage()), flag);
            assertState(new FieldElement().setStorage(moved.cmov(moved, 1)), integer(flag == 1 ? b : a), 1, true);
        }
    }

    @Test
    void printsNoValue() {
        assertThat(FieldElement.beta()).hasToString("FieldElement[redacted]");
        assertThat(FieldElement.beta().toStorage(new FieldStorage())).hasToString("FieldStorage[redacted]");
    }

    private void checkUnary(
            int m,
            BiConsumer<FieldElement, FieldElement> ours,
            UnaryOperator<BigInteger> model,
            int magnitude,
            boolean normalized) {
        FieldElement a = some.fieldElement(m);
        BigInteger before = integer(a);
        FieldElement r = some.fieldElement(32);
        ours.accept(r, a);
        assertState(r, model.apply(before), magnitude, normalized);
        assertEquals(before, integer(a));
        ours.accept(a, a);
        assertState(a, model.apply(before), magnitude, normalized);
    }

    private void checkBinary(int ma, int mb, Binary ours, BinaryOperator<BigInteger> model, int magnitude) {
        FieldElement a = some.fieldElement(ma);
        FieldElement b = some.fieldElement(mb);
        for (int aliasing = 0; aliasing < (ma == mb ? 5 : 3); aliasing++) {
            FieldElement left = copy(a);
            FieldElement right = aliasing < 3 ? copy(b) : left;
            FieldElement r = aliasing % 3 == 0 ? new FieldElement() : aliasing == 1 ? left : right;
            BigInteger expected = model.apply(integer(left), integer(right));
            ours.apply(r, left, right);
            assertState(r, expected, magnitude, false);
        }
    }

    private static void assertState(FieldElement element, BigInteger value, int magnitude, boolean normalized) {
        assertEquals(
                value.mod(P), normalized ? integer(element) : integer(element).mod(P));
        assertEquals(magnitude, element.magnitude());
        assertEquals(normalized, element.isNormalized());
    }

    private static FieldElement copy(FieldElement a) {
        return new FieldElement().set(a);
    }
}
