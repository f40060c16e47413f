package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.BITS;
import static dev.signmill.crypto.internal.math.Limbs.COUNT;
import static dev.signmill.crypto.internal.math.Limbs.MASK;

import java.util.Arrays;

/**
 * A scalar as k₀ + λ·k₁ with both halves below 2^128 in size (Gallant, Lambert and Vanstone, 2001). As λ·(x, y) is
 * (β·x, y), this halves the doublings of a multiplication. Constant time.
 *
 * <p>(A1, −B1) and (A2, A1) span the pairs with k₀ + λ·k₁ ≡ 0. The halves are (k, 0) less a near point of that lattice.
 * Each coordinate of that point is off by at most 1/2 + 1/32, so a half is at most 0.68·2^128.
 */
public final class SplitScalar {
    /** Halves are kept in two's complement, modulo 2^156. */
    private static final int HALF_LIMBS = 6;

    private static final long[] A1 = Limbs.constant("3086d221a7d46bcde86c90e49284eb15");
    private static final long[] B1 = Limbs.constant("e4437ed6010e88286f547fa90abfe4c3");
    private static final long[] A2 = Limbs.constant("114ca50f7a8e2f3f657c1108d9d44cfd8");

    // A1 / n and B1 / n, times 2^260, rounded.
    private static final long[] A1_OVER_N = Limbs.constant("3086d221a7d46bcde86c90e49284eb154");
    private static final long[] B1_OVER_N = Limbs.constant("e4437ed6010e88286f547fa90abfe4c42");

    private static final ScalarLimbs MINUS_ONE_MINUS_LAMBDA =
            ScalarLimbs.constant("ac9c52b33fa3cf1f5ad9e3fd77ed9ba4a880b9fc8ec739c2e0cfc810b51283ce");

    private final long[][] halves = new long[2][HALF_LIMBS];
    private final long[] c1 = new long[HALF_LIMBS];
    private final long[] c2 = new long[HALF_LIMBS];
    private final ScalarLimbs shifted = new ScalarLimbs();

    /** Splits k, for {@link #bits}. */
    public void set(ScalarLimbs k) {
        roundedProduct(c1, k.limbs, A1_OVER_N);
        roundedProduct(c2, k.limbs, B1_OVER_N);
        long first = 0;
        long second = 0;
        for (int column = 0; column < HALF_LIMBS; column++) {
            first += k.limbs[column];
            for (int i = 0; i <= column; i++) {
                first -= c1[i] * A1[column - i] + c2[i] * A2[column - i];
                second += c1[i] * B1[column - i] - c2[i] * A1[column - i];
            }
            halves[0][column] = first & MASK;
            halves[1][column] = second & MASK;
            first >>= BITS;
            second >>= BITS;
        }
    }

    /** Splits k as (2s₀ + 1) + λ·(2s₁ + 1); {@link #bits} then reads s₀ and s₁. */
    public void setOdd(ScalarLimbs k) {
        set(shifted.half(shifted.add(k, MINUS_ONE_MINUS_LAMBDA)));
    }

    /**
     * Splits k as {@link #setOdd} does, and writes the odd halves in base 2^width with {@linkplain OddDigit odd digits}:
     * for each window, lowest first, the digit of the first and then of the second.
     */
    public void oddDigits(int[] digits, ScalarLimbs k, int width) {
        setOdd(k);
        int count = 2 * windows(width);
        for (int half = 0; half < 2; half++) {
            long buffer = 0;
            int buffered = 0;
            int limb = 0;
            for (int i = half; i < count; i += 2) {
                if (buffered < width) {
                    buffer |= halves[half][limb++] << buffered;
                    buffered += BITS;
                }
                // Flipping the sign bit adds half the range, which reading the bits as ±1 takes off again.
                int signBit = i + 2 < count ? 0 : 1 << (width - 1);
                digits[i] = OddDigit.of(((int) buffer & ((1 << width) - 1)) ^ signBit, width);
                buffer >>>= width;
                buffered -= width;
            }
        }
    }

    /** r = k·ratio / 2^260, rounded. Columns below 7 would add less than 2^-48, and are left out. */
    private static void roundedProduct(long[] r, long[] k, long[] ratio) {
        long sum = 0;
        for (int column = 7; column < COUNT + HALF_LIMBS; column++) {
            sum += column == COUNT - 1 ? 1L << (BITS - 1) : 0;
            for (int j = Math.max(0, column - COUNT + 1); j < HALF_LIMBS; j++) {
                sum += k[column - j] * ratio[j];
            }
            if (column >= COUNT) {
                r[column - COUNT] = sum & MASK;
            }
            sum >>>= BITS;
        }
    }

    /** Bits of half 0 or 1, sign-extended up to bit 155. */
    public int bits(int half, int position, int width) {
        return Limbs.bits(halves[half], position, width);
    }

    /** How many windows of this width the odd digits of a half take. */
    public static int windows(int width) {
        return (129 + width - 1) / width;
    }

    public void wipe() {
        Arrays.fill(halves[0], 0);
        Arrays.fill(halves[1], 0);
        Arrays.fill(c1, 0);
        Arrays.fill(c2, 0);
        shifted.clear();
    }
}
