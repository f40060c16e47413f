package dev.signmill.crypto.testing;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.testing.Seeds;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Seeded inputs for property tests. Half of what it makes is uniform; the other half sits on the boundaries where carries
 * and reductions go wrong. Not for real keys, and not thread-safe.
 */
public final class Generators {
    /** The field's prime. */
    public static final BigInteger P = TWO.pow(256).subtract(TWO.pow(32)).subtract(BigInteger.valueOf(977));

    /** The group's order. */
    public static final BigInteger N =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);

    /** The scalar that multiplies a point's x by β. */
    public static final BigInteger LAMBDA =
            new BigInteger("5363ad4cc05c30e0a5261c028812645a122e22ea20816678df02967c1b23bd72", 16);

    private static final BigInteger LIMIT = TWO.pow(256);
    private static final List<BigInteger> LANDMARKS = List.of(
            ZERO, P, N, N.shiftRight(1), P.shiftRight(1), P.subtract(N), LIMIT.subtract(N), LAMBDA, N.subtract(LAMBDA));

    private final SplittableRandom random;

    /** The same seed gives the same inputs. */
    public Generators(long seed) {
        random = Seeds.random(seed);
    }

    /** Uniform in [0, bound). */
    public int below(int bound) {
        return random.nextInt(bound);
    }

    /** Uniform bytes. */
    public byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    /** Any 256-bit number: uniform, or next to 0, p, n, a power of two and the like, or made of boundary limbs. */
    public BigInteger number() {
        if (random.nextBoolean()) {
            return new BigInteger(1, bytes(32));
        }
        BigInteger offset = BigInteger.valueOf(below(3) == 0 ? 0 : below(5) - 2);
        return switch (below(4)) {
            case 0, 1 -> LANDMARKS.get(below(LANDMARKS.size())).add(offset).mod(LIMIT);
            case 2 -> ONE.shiftLeft(below(257)).add(offset).mod(LIMIT);
            default -> integer(boundaryLimbs(1));
        };
    }

    /** An element of exactly this magnitude, 0 to 32, not normalized. */
    public FieldElement fieldElement(int magnitude) {
        long[] limbs = new long[10];
        int kind = magnitude == 0 ? 0 : below(8);
        if (kind < 4) {
            for (int i = 0; i < limbs.length; i++) {
                limbs[i] = random.nextLong(bound(i, 2 * magnitude) + 1);
            }
        } else if (kind == 4) {
            new FieldElement().setBounds(magnitude).toLimbs(limbs);
        } else if (kind == 5) {
            limbs = boundaryLimbs(2 * magnitude);
        } else {
            // A value next to a landmark, hidden under a multiple of p.
            BigInteger value = LANDMARKS
                    .get(below(3))
                    .add(BigInteger.valueOf(below(3) - 1))
                    .abs();
            int multiple = below(2 * magnitude);
            for (int i = 0; i < limbs.length; i++) {
                limbs[i] = limb(value, i) + multiple * limb(P, i);
            }
        }
        return new FieldElement().setLimbs(limbs, magnitude);
    }

    /** A secret scalar, sometimes zero. */
    public Scalar scalar() {
        return Scalar.fromBytesModOrder(toBytes(number()));
    }

    /** A secret scalar. */
    public NonZeroScalar nonZeroScalar() {
        return scalar().toNonZero().orElse(Scalar.one());
    }

    /** A key. */
    public SigningKey key() {
        return SigningKey.of(nonZeroScalar());
    }

    /** A point, sometimes zero, in coordinates that are not normalized. */
    public Point point() {
        return NonZeroPoint.G.multiply(scalar());
    }

    /** A point, in coordinates that are not normalized. */
    public NonZeroPoint nonZeroPoint() {
        return NonZeroPoint.G.multiply(nonZeroScalar());
    }

    /** A number below 2^256 as 32 big-endian bytes. */
    public static byte[] toBytes(BigInteger number) {
        byte[] bytes = new byte[32];
        byte[] minimal = number.toByteArray();
        int length = Math.min(32, minimal.length);
        System.arraycopy(minimal, minimal.length - length, bytes, 32 - length, length);
        return bytes;
    }

    /** The integer that the limbs stand for, not reduced. */
    public static BigInteger integer(FieldElement element) {
        long[] limbs = new long[10];
        element.toLimbs(limbs);
        return integer(limbs);
    }

    /** The scalar's value. */
    public static BigInteger integer(Scalar scalar) {
        return new BigInteger(1, scalar.toBytes());
    }

    private static BigInteger integer(long[] limbs) {
        BigInteger value = ZERO;
        for (int i = limbs.length - 1; i >= 0; i--) {
            value = value.shiftLeft(26).add(BigInteger.valueOf(limbs[i]));
        }
        return value;
    }

    private long[] boundaryLimbs(int factor) {
        long[] limbs = new long[10];
        for (int i = 0; i < limbs.length; i++) {
            long top = bound(i, factor);
            long[] choices = {0, 1, top, top, top - 1, bound(i, 1), limb(P, i), limb(N, i)};
            limbs[i] = choices[below(choices.length)];
        }
        return limbs;
    }

    private static long bound(int limb, int factor) {
        return factor * ((1L << (limb == 9 ? 22 : 26)) - 1);
    }

    private static long limb(BigInteger number, int index) {
        return number.shiftRight(26 * index).longValue() & ((1 << 26) - 1);
    }
}
