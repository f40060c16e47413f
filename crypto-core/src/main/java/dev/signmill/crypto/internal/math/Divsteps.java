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

    private final long[] modulus;
    private final long inverseOfLowLimb;
    private final long[] f = new long[COUNT];
    private final long[] g = new long[COUNT];
    private final long[] d = new long[COUNT];
    private final long[] e = new long[COUNT];

    /** −(δ + 1/2), so that δ > 0 is a sign bit. */
    private long zeta;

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

    // A matrix row lives in one long, as u + v·2^32: its entries never pass 2^26.
    private void round() {
        long lowF = f[0];
        long lowG = g[0];
        long uv = 1;
        long qr = 1L << 32;
        long z = zeta;
        for (int i = 0; i < BITS; i++) {
            long positive = z >> 63;
            long odd = -(lowG & 1);
            long swap = positive & odd;
            lowG += ((lowF ^ positive) - positive) & odd;
            qr += ((uv ^ positive) - positive) & odd;
            lowF += lowG & swap;
            uv = (uv + (qr & swap)) << 1;
            lowG >>= 1;
            z = (z ^ swap) - 1;
        }
        zeta = z;
        apply(uv, qr);
    }

    // The same steps, taking each run of zero bits at once.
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
        apply(uv, qr);
    }

    private void apply(long uv, long qr) {
        long u = (int) uv;
        long v = (uv - u) >> 32;
        long q = (int) qr;
        long r = (qr - q) >> 32;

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
    }
}
