package dev.signmill.crypto;

import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.integer;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.crypto.support.Peer;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class ScalarTest {
    private final Generators some = new Generators(2);

    @Test
    void arithmeticAgreesWithBigIntegerUnderEveryMarker() {
        for (int i = 0; i < 20_000; i++) {
            Scalar a = marked(some.scalar());
            Scalar b = i % 8 == 0 ? a : marked(some.scalar());
            BigInteger x = integer(a);
            BigInteger y = integer(b);
            boolean bothPublic = a.isPublic() && b.isPublic();
            boolean aNonZero = a instanceof NonZeroScalar;

            check(a.add(b), x.add(y), bothPublic, false);
            check(a.subtract(b), x.subtract(y), bothPublic, false);
            check(a.multiply(b), x.multiply(y), bothPublic, aNonZero && b instanceof NonZeroScalar);
            check(a.negate(), x.negate(), a.isPublic(), aNonZero);
            check(a.negateIf(i % 2 == 0), i % 2 == 0 ? x.negate() : x, a.isPublic(), aNonZero);
            check(a.markPublic(), x, true, aNonZero);
            check(a.markSecret(), x, false, aNonZero);
            assertEquals(x.signum() == 0, a.isZero());
            assertEquals(x.signum() == 0, a.toNonZero().isEmpty());
            assertEquals(x.compareTo(N.shiftRight(1)) > 0, a.isHigh());
            assertEquals(x.equals(y), a.equals(b));
            if (i % 4 == 0 && !a.isZero()) {
                check(a.toNonZero().orElseThrow().invert(), x.modInverse(N), a.isPublic(), true);
            }
        }
    }

    @Test
    void staticTypesCarryBothMarkers() {
        PublicNonZeroScalar two = NonZeroScalar.fromUnsignedInt(2).markPublic();
        PublicNonZeroScalar one = two.multiply(two.invert()).negate().negateIf(true);
        PublicScalar three = one.add(two).multiply(one).subtract(Scalar.zero().markPublic());
        NonZeroScalar secret = two.multiply(Scalar.minusOne());
        check(three, BigInteger.valueOf(3), true, false);
        check(secret, BigInteger.valueOf(-2), false, true);
    }

    @Test
    void conversions() {
        for (int i = 0; i < 4_000; i++) {
            BigInteger number = some.number();
            byte[] bytes = toBytes(number);
            String hex = HexFormat.of().formatHex(bytes);
            Optional<BigInteger> exact = Optional.of(number).filter(value -> value.compareTo(N) < 0);
            assertEquals(exact, Scalar.fromBytes(bytes).map(Generators::integer));
            assertEquals(exact, Scalar.fromHex(hex).map(Generators::integer));
            assertEquals(exact, Scalar.fromHex(hex.toUpperCase(Locale.ROOT)).map(Generators::integer));
            check(Scalar.fromBytesModOrder(bytes), number, false, false);
            check(Scalar.fromSliceModOrder(bytes).orElseThrow(), number, false, false);
            assertEquals(
                    "%064x".formatted(number.mod(N)),
                    Scalar.fromBytesModOrder(bytes).toHex());
            assertEquals(
                    exact.filter(value -> value.signum() > 0),
                    SigningKey.fromHex(hex).map(key -> integer(key.secret())));
        }
    }

    @Test
    void wrongLengthsAreRefused() {
        for (int length : new int[] {0, 31, 33}) {
            assertThat(Scalar.fromBytes(new byte[length])).isEmpty();
            assertThat(Scalar.fromSliceModOrder(new byte[length])).isEmpty();
            assertThat(Scalar.fromHex("01".repeat(length))).isEmpty();
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Scalar.fromBytesModOrder(new byte[length]))
                    .withMessage("a scalar must be 32 bytes, not " + length);
        }
        assertThat(Scalar.fromHex("1".repeat(63))).isEmpty();
        assertThat(Scalar.fromHex("1".repeat(65))).isEmpty();
    }

    @Test
    void onlyHexDigitsAreHexDigits() {
        for (int c = 0; c <= Character.MAX_VALUE; c++) {
            Optional<BigInteger> expected = HexFormat.isHexDigit(c)
                    ? Optional.of(BigInteger.valueOf(HexFormat.fromHexDigit(c)))
                    : Optional.empty();
            assertEquals(expected, Scalar.fromHex("0".repeat(63) + (char) c).map(Generators::integer));
            assertEquals(
                    expected.isPresent(),
                    Scalar.fromHex((char) c + "0".repeat(63)).isPresent());
        }
    }

    @Test
    void smallValuesAreSecretAndUnsigned() {
        check(Scalar.zero(), BigInteger.ZERO, false, false);
        check(Scalar.one(), BigInteger.ONE, false, true);
        check(Scalar.minusOne(), BigInteger.valueOf(-1), false, true);
        check(Scalar.fromUnsignedInt(-1), BigInteger.valueOf(0xFFFFFFFFL), false, false);
        check(NonZeroScalar.fromUnsignedInt(-1), BigInteger.valueOf(0xFFFFFFFFL), false, true);
        check(Scalar.fromUnsignedLong(-1), new BigInteger("ffffffffffffffff", 16), false, false);
        assertThatIllegalArgumentException().isThrownBy(() -> NonZeroScalar.fromUnsignedInt(0));
    }

    @Test
    void randomRedrawsAndNeverReduces() {
        Queue<BigInteger> draws = new ArrayDeque<>(List.of(BigInteger.ZERO, N.add(BigInteger.TWO), BigInteger.TEN));
        SecureRandom scripted = new SecureRandom() {
            @Override
            public void nextBytes(byte[] bytes) {
                System.arraycopy(toBytes(draws.isEmpty() ? BigInteger.ZERO : draws.remove()), 0, bytes, 0, 32);
            }
        };
        check(NonZeroScalar.random(scripted), BigInteger.TEN, false, true);
        assertThatIllegalStateException().isThrownBy(() -> NonZeroScalar.random(scripted));
    }

    @Test
    void hashing() throws Exception {
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        Scalar a = some.scalar();
        BigInteger expected = new BigInteger(1, sha.digest(a.toBytes()));
        a.feed(sha);
        check(Scalar.fromHash(sha), expected, false, false);
        assertThatIllegalArgumentException().isThrownBy(() -> Scalar.fromHash(MessageDigest.getInstance("SHA-512")));
    }

    @Test
    void noncesFollowTheirDocumentedLayout() throws Exception {
        MessageDigest sha = MessageDigest.getInstance("SHA-256");
        Scalar secret = some.scalar();
        byte[] tag = sha.digest("my/nonce".getBytes(StandardCharsets.UTF_8));
        sha.update(Peer.concat(tag, tag));
        sha.update(secret.toBytes());
        BigInteger expected = new BigInteger(1, sha.digest(new byte[] {0, 0, 0, 2, 1, 2, 0, 0, 0, 1, 3}));

        NonZeroScalar nonce =
                NonZeroScalar.deriveNonce("my/nonce", secret.markPublic(), new byte[] {1, 2}, new byte[] {3});
        check(nonce, expected, false, true);
        assertThat(NonZeroScalar.deriveNonce("my/nonce", secret, new byte[] {1}, new byte[] {2, 3}))
                .isNotEqualTo(nonce);
    }

    @Test
    void equalityIgnoresMarkersAndPrintingDoesNot() {
        NonZeroScalar secret = NonZeroScalar.fromUnsignedInt(0xBEEF);
        assertThat(secret).isEqualTo(secret.markPublic()).hasSameHashCodeAs(secret.markPublic());
        assertThat(secret).isEqualTo(Scalar.fromUnsignedInt(0xBEEF)).isNotEqualTo(Scalar.one());
        assertThat(secret).hasToString("Scalar[redacted]");
        assertThat(secret.markPublic()).hasToString("Scalar[" + "0".repeat(60) + "beef]");
        assertThat(SigningKey.of(secret.markPublic()).secret().isPublic()).isFalse();
        assertThat(SigningKey.of(secret)).hasToString("SigningKey[redacted]");
    }

    @Test
    void aWipedSecretIsGoneAndItsCopiesAreNot() throws Exception {
        NonZeroScalar secret = some.nonZeroScalar();
        BigInteger value = integer(secret);
        List<Scalar> copies = List.of(secret.markSecret(), secret.toNonZero().orElseThrow(), secret.negateIf(false));
        secret.wipe();
        assertThatIllegalStateException().isThrownBy(secret::toBytes).withMessageContaining("wiped");
        assertThatIllegalStateException().isThrownBy(() -> NonZeroPoint.G.multiply(secret));
        assertThat(secret).extracting("words").isEqualTo(new long[5]);
        copies.forEach(copy -> assertEquals(value, integer(copy)));

        PublicScalar shared = copies.get(0).markPublic();
        shared.wipe();
        assertEquals(value, integer(shared));
    }

    private Scalar marked(Scalar scalar) {
        Scalar checked =
                some.below(2) == 0 && !scalar.isZero() ? scalar.toNonZero().orElseThrow() : scalar;
        return some.below(2) == 0 ? checked.markPublic() : checked;
    }

    private static void check(Scalar actual, BigInteger value, boolean isPublic, boolean nonZero) {
        assertEquals(value.mod(N), integer(actual));
        assertEquals(isPublic, actual.isPublic());
        assertEquals(nonZero, actual instanceof NonZeroScalar);
    }
}
