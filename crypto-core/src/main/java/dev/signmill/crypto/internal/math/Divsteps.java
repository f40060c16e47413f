package dev.signmill.crypto.internal.math;

import static dev.signmill.crypto.internal.math.Limbs.BITS;
import static dev.signmill.crypto.internal.math.Limbs.COUNT;
import static dev.signmill.crypto.internal.math.Limbs.MASK;

import java.util.Arrays;

/**
 * Modular inversion by the "safegcd" division steps of Bernstein and Yang (2019), in the variant that starts δ at 1/2.
 *
 * <p>Throughout, f ≡ d·x and g ≡ e·x. The steps drive g to 0 and f to ±1, which leaves the inverse of x in ±d. A round
 * makes 26 steps on the low limbs alone, gathers them in a matrix (u v; q r), and applies that to the whole numbers.
 *
 * <p>One thread at a time. Zero is its own inverse.
 */
public final class Divsteps {
    /** 598 steps; 590 are known to suffice for any 256-bit input. */
    private static final int ROUNDS = 23;

    private static final int HALF = BITS / 2;
    private static final long HALF_MASK = (1 << HALF) - 1;

    private final long[] modulus;
    private final long inverseOfLowLimb;
    private final long[] f = new long[COUNT];
    private final long[] g = new long[COUNT];
    private final long[] d = new long[COUNT];
    private final long[] e = new long[COUNT];

    /** −(δ + 1/2), so that δ > 0 is a sign bit. */
    private long zeta;

    private long rowF;
    private long rowG;

    public Divsteps(long[] modulus) {
        this.modulus = modulus;
        long inverse = modulus[0];
        for (int goodBits = 3; goodBits < BITS; goodBits *= 2) {
            inverse *= 2 - modulus[0] * inverse;
        }
        inverseOfLowLimb = inverse;
    }

    /** Inverts, in place, a carried number below the modulus. */
    public void invert(long[] x) {
        start(x);
        for (int i = 0; i < ROUNDS; i++) {
            round();
        }
        finish(x);
    }

    public void invertVar(long[] x) {
        start(x);
        while (Limbs.isZero(g) == 0) {
            roundVar();
        }
        finish(x);
    }

    private void start(long[] x) {
        Limbs.copy(f, modulus);
        Limbs.copy(g, x);
        e[0] = 1;
        zeta = -1;
    }

    private void round() {
        halfRound(f[0], g[0]);
        long u = top(rowF);
        long v = middle(rowF);
        long q = top(rowG);
        long r = middle(rowG);
        halfRound((u * f[0] + v * g[0]) >> HALF, (q * f[0] + r * g[0]) >> HALF);
        apply(
                top(rowF) * u + middle(rowF) * q,
                top(rowF) * v + middle(rowF) * r,
                top(rowG) * u + middle(rowG) * q,
                top(rowG) * v + middle(rowG) * r);
    }

    /**
     * 13 steps. A row holds 13 low bits of its number, and above them its two matrix entries times 2^13, each in 20
     * bits; so one addition and one halving serve all three.
     */
    private void halfRound(long lowF, long lowG) {
        long first = (lowF & HALF_MASK) + (1L << (40 + HALF));
        long second = (lowG & HALF_MASK) + (1L << (20 + HALF));
        long z = zeta;
        for (int i = 0; i < HALF; i++) {
            long positive = z >> 63;
            long odd = -(second & 1);
            long swap = positive & odd;
            long sum = second + (((first ^ positive) - positive) & odd);
            first ^= (first ^ second) & swap;
            second = sum >> 1;
            z = (z ^ swap) - 1;
        }
        zeta = z;
        rowF = first;
        rowG = second;
    }

    private static long top(long row) {
        return (row + (1L << 39)) >> 40;
    }

    private static long middle(long row) {
        return ((row + (1L << 19)) << 24) >> 44;
    }

    /** The same steps, taking each run of zero bits at once. A matrix row lives in one long, as u + v·2^32. */
    private void roundVar() {
        long lowF = f[0];
        long lowG = g[0];
        long uv = 1;
        long qr = 1L << 32;
        long z = zeta;
        int left = BITS;
        while (true) {
            int zeros = Long.numberOfTrailingZeros(lowG | (1L << left));
            lowG >>= zeros;
            uv <<= zeros;
            z -= zeros;
            left -= zeros;
            if (left == 0) {
                break;
            }
            long swap = z >> 63;
            lowG += (lowF ^ swap) - swap;
            qr += (uv ^ swap) - swap;
            lowF += lowG & swap;
            uv += qr & swap;
            z ^= swap;
        }
        zeta = z;
        long u = (uv << 32) >> 32;
        long q = (qr << 32) >> 32;
        apply(u, (uv - u) >> 32, q, (qr - q) >> 32);
    }

    private void apply(long u, long v, long q, long r) {
        long sumF = (u * f[0] + v * g[0]) >> BITS;
        long sumG = (q * f[0] + r * g[0]) >> BITS;
        for (int i = 1; i < COUNT; i++) {
            sumF += u * f[i] + v * g[i];
            sumG += q * f[i] + r * g[i];
            f[i - 1] = sumF & MASK;
            g[i - 1] = sumG & MASK;
            sumF >>= BITS;
            sumG >>= BITS;
        }
        f[COUNT - 1] = sumF;
        g[COUNT - 1] = sumG;

        // Add the multiples of the modulus that clear the low limb and keep d and e in (−2·modulus, modulus).
        long negativeD = d[COUNT - 1] >> 63;
        long negativeE = e[COUNT - 1] >> 63;
        long sumD = u * d[0] + v * e[0];
        long sumE = q * d[0] + r * e[0];
        long forD = clearingMultiple(sumD, (u & negativeD) + (v & negativeE));
        long forE = clearingMultiple(sumE, (q & negativeD) + (r & negativeE));
        sumD = (sumD + forD * modulus[0]) >> BITS;
        sumE = (sumE + forE * modulus[0]) >> BITS;
        for (int i = 1; i < COUNT; i++) {
            sumD += u * d[i] + v * e[i] + forD * modulus[i];
            sumE += q * d[i] + r * e[i] + forE * modulus[i];
            d[i - 1] = sumD & MASK;
            e[i - 1] = sumE & MASK;
            sumD >>= BITS;
            sumE >>= BITS;
        }
        d[COUNT - 1] = sumD;
        e[COUNT - 1] = sumE;
    }

    private long clearingMultiple(long lowSum, long atMost) {
        return atMost - ((inverseOfLowLimb * lowSum + atMost) & MASK);
    }

    private void finish(long[] x) {
        long sign = (f[COUNT - 1] >> 63) | 1;
        Limbs.combine(x, sign, d, sign * (d[COUNT - 1] >>> 63), modulus);
        Limbs.carry(x);
        Limbs.combine(x, 1, x, x[COUNT - 1] >>> 63, modulus);
        Limbs.carry(x);
        Arrays.fill(d, 0);
        Arrays.fill(e, 0);
        Arrays.fill(f, 0);
        zeta = 0;
        rowF = 0;
        rowG = 0;
    }
}
