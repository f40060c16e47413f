package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;
import static dev.signmill.crypto.testing.Generators.P;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.vector.Kernels;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.Seeds;
import java.math.BigInteger;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The kernels against BigInteger, with limbs at the very edge of what their contract allows. */
class LaneFieldTest {
    private static final long UNIT = 1L << 43;

    private final SplittableRandom random = Seeds.random(14);
    private final LaneField f = new LaneField();

    @BeforeAll
    static void compileKernelsUnlessTheWidthIsEmulated() {
        EnginePath.LANES.engine();
    }

    @Test
    void productsAreExactUpToTheLimits() {
        for (int i = 0; i < 4_000; i++) {
            double[] a = element(i % 2 == 0 ? 8 : 1);
            double[] b = element(5);
            double[] s = element(6);
            int k = new int[] {-16, -8, -1, 1, 2, 16}[i % 6];
            double[] c = element(16 / Math.abs(k));
            IntFunction<BigInteger> product = lane -> value(a, lane).multiply(value(b, lane));
            IntFunction<BigInteger> addend = lane -> value(c, lane).multiply(BigInteger.valueOf(k));

            double[] r = a.clone();
            f.mul(r, r, b);
            check(r, 1, product);
            r = c.clone();
            f.mulAdd(r, a, b, k, r);
            check(r, 1, lane -> product.apply(lane).add(addend.apply(lane)));
            r = s.clone();
            f.sqr(r, r);
            check(r, 1, lane -> value(s, lane).pow(2));
            f.sqrAdd(r, s, k, c);
            check(r, 1, lane -> value(s, lane).pow(2).add(addend.apply(lane)));
        }
    }

    @Test
    void linearOperations() {
        for (int i = 0; i < 500; i++) {
            double[] a = element(1);
            double[] b = element(3);
            double[] r = b.clone();
            f.add(r, a, r);
            check(r, 4, lane -> value(a, lane).add(value(b, lane)));
            f.sub(r, a, b);
            check(r, 4, lane -> value(a, lane).subtract(value(b, lane)));
            f.scale(r, 32, a);
            check(r, 32, lane -> value(a, lane).shiftLeft(5));
            f.carry(r);
            check(r, 1, lane -> value(a, lane).shiftLeft(5));
        }
    }

    @Test
    void valuesCrossBetweenTheTwoForms() {
        Generators some = new Generators(15);
        FieldElement out = new FieldElement();
        for (int i = 0; i < 10_000; i++) {
            int lane = i % LANES;
            double[] a = element(8);
            f.get(out, a, lane);
            assertEquals(value(a, lane).mod(P), Generators.integer(out).mod(P));

            double[] r = element(1);
            double[] before = r.clone();
            FieldElement in = some.fieldElement(some.below(33));
            f.set(r, lane, in);
            check(r, 1, other -> other == lane ? Generators.integer(in) : value(before, other));
        }
    }

    @Test
    void everyEntryCanBeSelectedInEveryLane() {
        double[][] plain = new double[64][];
        double[][] labelled = new double[64][];
        for (int i = 0; i < plain.length; i++) {
            plain[i] = random.longs(2L * LaneField.SIZE, 0, UNIT / 4)
                    .asDoubleStream()
                    .toArray();
            labelled[i] = plain[i].clone();
            for (int lane = 0; lane < LANES; lane++) {
                labelled[i][LaneField.SIZE - LANES + lane] += (2 * i + 1) * Kernels.LABEL;
            }
        }
        double[] x = f.element();
        double[] y = f.element();
        double[] mismatch = new double[LANES];
        double[] digits = new double[2 * LANES];
        for (int first = 0; first < 128; first++) {
            for (int lane = 0; lane < LANES; lane++) {
                digits[LANES + lane] = 2 * ((first + 37 * lane) % 128) - 127;
            }
            f.select(x, y, mismatch, labelled, digits, LANES);
            for (int i = 0; i < LaneField.SIZE; i++) {
                double digit = digits[LANES + i % LANES];
                double[] entry = plain[(int) Math.abs(digit) / 2];
                assertThat(x[i]).isEqualTo(entry[i]);
                assertThat(y[i]).isEqualTo(Math.signum(digit) * entry[LaneField.SIZE + i]);
            }
            assertThat(mismatch).containsOnly(0);
        }
    }

    @Test
    void everyEntryOfASharedTableCanBeSelectedInEveryLane() {
        double[] plain =
                random.longs(32 * 2 * LIMBS, 0, UNIT / 4).asDoubleStream().toArray();
        long[] labelled = new long[plain.length];
        for (int i = 0; i < plain.length; i++) {
            int label = i % (2 * LIMBS) == LIMBS - 1 ? 2 * (i / (2 * LIMBS)) + 1 : 0;
            labelled[i] = Double.doubleToRawLongBits(plain[i] + label * Kernels.LABEL);
        }
        double[] x = f.element();
        double[] y = f.element();
        double[] mismatch = new double[LANES];
        double[] digits = new double[LANES];
        for (int first = 0; first < 64; first++) {
            for (int lane = 0; lane < LANES; lane++) {
                digits[lane] = 2 * ((first + 37 * lane) % 64) - 63;
            }
            f.selectShared(x, y, mismatch, labelled, digits, 0);
            for (int i = 0; i < LaneField.SIZE; i++) {
                double digit = digits[i % LANES];
                int at = (int) Math.abs(digit) / 2 * 2 * LIMBS + i / LANES;
                assertThat(x[i]).isEqualTo(plain[at]);
                assertThat(y[i]).isEqualTo(Math.signum(digit) * plain[at + LIMBS]);
            }
            assertThat(mismatch).containsOnly(0);
        }
    }

    /** Each lane is uniform, or all near one extreme, or a mix of extremes. */
    private double[] element(int magnitude) {
        double[] a = f.element();
        long bound = magnitude * UNIT;
        for (int lane = 0; lane < LANES; lane++) {
            int kind = random.nextInt(6);
            for (int limb = 0; limb < LIMBS; limb++) {
                long near = bound - (random.nextBoolean() ? 0 : random.nextLong(1 << 24));
                a[limb * LANES + lane] = (double)
                        switch (kind) {
                            case 0 -> near;
                            case 1 -> -near;
                            case 2 -> new long[] {0, 1, -1, near, -near, UNIT / 2, -UNIT / 2}[random.nextInt(7)];
                            default -> random.nextLong(-bound, bound + 1);
                        };
            }
        }
        return a;
    }

    private static void check(double[] r, int magnitude, IntFunction<BigInteger> expected) {
        for (double limb : r) {
            assertTrue(limb == Math.rint(limb) && Math.abs(limb) <= magnitude * (double) UNIT);
        }
        for (int lane = 0; lane < LANES; lane++) {
            assertEquals(expected.apply(lane).mod(P), value(r, lane).mod(P));
        }
    }

    private static BigInteger value(double[] a, int lane) {
        BigInteger value = BigInteger.ZERO;
        for (int limb = LIMBS - 1; limb >= 0; limb--) {
            value = value.shiftLeft(43).add(BigInteger.valueOf((long) a[limb * LANES + lane]));
        }
        return value;
    }
}
