package dev.signmill.crypto;

import static dev.signmill.crypto.NonZeroPoint.G;
import static dev.signmill.crypto.support.Peer.LIBSECP;
import static dev.signmill.crypto.testing.Generators.N;
import static dev.signmill.crypto.testing.Generators.integer;
import static dev.signmill.crypto.testing.Generators.toBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.signmill.crypto.support.Peer;
import dev.signmill.crypto.testing.Generators;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Points of known logarithm, so that libsecp256k1 can say what each result must be. */
class PointTest {
    private final Generators some = new Generators(4);

    @Test
    void groupLaw() {
        for (int i = 0; i < 600; i++) {
            Scalar a = some.scalar();
            Scalar b = i % 5 == 0 ? a : i % 5 == 1 ? a.negate() : some.scalar();
            Point p = G.multiply(a);
            Point q = i % 2 == 0 ? G.multiply(b.markPublic()) : G.multiply(b).normalize();
            check(p.add(q), integer(a).add(integer(b)));
            check(p.subtract(q), integer(a).subtract(integer(b)));
            check(p.add(p), integer(a).shiftLeft(1));
            check(p.subtract(p), BigInteger.ZERO);
            check(q.negate(), integer(b).negate());
            check(p.add(Point.zero()).normalize(), integer(a));
            assertEquals(a.equals(b), p.equals(q));
            assertThat(p).isEqualTo(p.normalize()).hasSameHashCodeAs(p.normalize());
        }
    }

    @Test
    void productsUnderBothMarkers() {
        for (int i = 0; i < 600; i++) {
            Scalar logarithm = some.scalar();
            Scalar k = some.scalar();
            Point p = G.multiply(logarithm);
            check(p.multiply(k), integer(logarithm).multiply(integer(k)));
            check(p.multiply(k.markPublic()), integer(logarithm).multiply(integer(k)));
        }
    }

    @Test
    void sumsOfProductsWithRepeatedOppositeAndZeroTerms() {
        for (int size : new int[] {0, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 9, 64, 65, 150}) {
            for (int markers = 0; markers < 3; markers++) {
                List<Scalar> scalars = new ArrayList<>();
                List<Point> points = new ArrayList<>();
                BigInteger expected = BigInteger.ZERO;
                Scalar k = some.scalar();
                Scalar logarithm = some.scalar();
                for (int i = 0; i < size; i++) {
                    k = some.below(2) == 0 ? k.negateIf(some.below(2) == 0) : some.scalar();
                    logarithm = some.below(2) == 0 ? logarithm : some.below(3) == 0 ? Scalar.one() : some.scalar();
                    scalars.add((markers == 2 ? some.below(2) : markers) == 1 ? k.markPublic() : k);
                    points.add(logarithm.equals(Scalar.one()) ? G : G.multiply(logarithm));
                    expected = expected.add(integer(k).multiply(integer(logarithm)));
                }
                check(Point.sumOfProducts(scalars, points), expected);
            }
        }
        assertThatIllegalArgumentException().isThrownBy(() -> Point.sumOfProducts(List.of(), List.of(G)));
    }

    @Test
    void encodings() {
        for (int i = 0; i < 300; i++) {
            NonZeroScalar k = some.nonZeroScalar();
            NonZeroPoint p = G.multiply(k);
            byte[] full = LIBSECP.pubkeyCreate(k.toBytes());
            byte[] compressed = LIBSECP.pubKeyCompress(full);
            assertArrayEquals(compressed, p.toBytes());
            assertArrayEquals(Arrays.copyOfRange(full, 1, 33), p.toXOnly());
            assertEquals(HexFormat.of().formatHex(compressed), p.toHex());
            assertEquals(compressed[0] == 2, p.hasEvenY());
            check(p.withEvenY(), compressed[0] == 2 ? integer(k) : integer(k).negate());
            assertThat(List.of(NonZeroPoint.fromBytes(full), NonZeroPoint.fromBytes(compressed)))
                    .containsOnly(Optional.of(p));
            assertThat(NonZeroPoint.fromHex(HexFormat.of().withUpperCase().formatHex(full)))
                    .contains(p);
            assertThat(NonZeroPoint.fromHex(p.toHex().substring(2))).contains(p.withEvenY());
            assertThat(NonZeroPoint.fromXOnly(p.toXOnly())).contains(p.withEvenY());

            full[0] = (byte) (compressed[0] + 4);
            assertThat(NonZeroPoint.fromBytes(full)).as("the hybrid form").isEmpty();
            full[0] = 4;
            full[1 + some.below(64)] ^= (byte) (1 << some.below(8));
            assertThat(NonZeroPoint.fromBytes(full)).isEmpty();
        }
        assertThat(NonZeroPoint.fromXOnly(G.toBytes())).isEmpty();
        assertThat(NonZeroPoint.fromBytes(new byte[0])).isEmpty();
        assertThat(Point.zero()).hasToString("Point[zero]");
    }

    @Test
    void tweaksAndKeyAgreement() {
        for (int i = 0; i < 300; i++) {
            SigningKey key = some.key();
            NonZeroScalar tweak = i % 10 == 0 ? key.secret().negate() : some.nonZeroScalar();
            byte[] secret = key.secret().toBytes();
            byte[] publicKey = LIBSECP.pubkeyCreate(secret);

            assertArrayEquals(
                    Peer.attempt(() -> LIBSECP.privKeyTweakAdd(secret, tweak.toBytes()))
                            .orElse(null),
                    key.tweakAdd(tweak).map(sum -> sum.secret().toBytes()).orElse(null));
            assertArrayEquals(
                    Peer.attempt(() -> LIBSECP.pubKeyTweakAdd(publicKey, tweak.toBytes()))
                            .orElse(null),
                    key.publicKey()
                            .tweakAdd(tweak)
                            .map(NonZeroPoint::toUncompressed)
                            .orElse(null));
            assertArrayEquals(
                    LIBSECP.privKeyTweakMul(secret, tweak.toBytes()),
                    key.tweakMultiply(tweak).secret().toBytes());

            byte[] product = LIBSECP.pubKeyTweakMul(publicKey, tweak.toBytes());
            assertArrayEquals(product, key.publicKey().multiply(tweak).toUncompressed());
            assertArrayEquals(Arrays.copyOfRange(product, 1, 33), Ecdh.sharedX(SigningKey.of(tweak), key.publicKey()));
            assertArrayEquals(
                    LIBSECP.ecdh(tweak.toBytes(), publicKey), Ecdh.sharedSecret(SigningKey.of(tweak), key.publicKey()));
        }
    }

    @Test
    void randomPointsDifferAndAreOnTheCurve() {
        SecureRandom random = new SecureRandom();
        NonZeroPoint p = NonZeroPoint.random(random);
        assertThat(p).isNotEqualTo(NonZeroPoint.random(random));
        assertArrayEquals(p.toUncompressed(), LIBSECP.pubkeyParse(p.toBytes()));
    }

    private static void check(Point actual, BigInteger logarithm) {
        boolean zero = logarithm.mod(N).signum() == 0;
        assertEquals(zero, actual.isZero());
        assertEquals(zero, actual.equals(Point.zero()));
        assertArrayEquals(
                zero ? null : LIBSECP.pubkeyCreate(toBytes(logarithm.mod(N))),
                actual.toNonZero().map(NonZeroPoint::toUncompressed).orElse(null));
    }
}
