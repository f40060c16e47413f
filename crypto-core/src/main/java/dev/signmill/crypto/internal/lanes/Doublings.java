package dev.signmill.crypto.internal.lanes;

import static dev.signmill.crypto.internal.lanes.LaneField.LANES;
import static dev.signmill.crypto.internal.lanes.LaneField.LIMBS;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Projective;

/**
 * P, 2P, 4P, … of one public point. The complete doubling of {@link CompleteFormulas} is two rounds of four independent
 * products, so it takes two products of vectors. Lanes past the fourth idle.
 */
final class Doublings {
    private final LaneField f;

    /** In its first lanes: x, two parts of y, and z. */
    private final double[] point;

    private final double[] left;
    private final double[] right;

    Doublings(LaneField f) {
        this.f = f;
        point = f.element();
        left = f.element();
        right = f.element();
    }

    void start(Affine<FieldElement> p) {
        f.clear(point);
        f.set(point, 0, p.x());
        f.set(point, 1, p.y());
        point[3] = 1;
    }

    /** No lane's magnitudes multiply to more than 21. */
    void twice() {
        double[] p = point;
        double[] a = left;
        double[] b = right;
        for (int at = 0; at < LIMBS * LANES; at += LANES) {
            double z = p[at + 3];
            double y = p[at + 1] + p[at + 2];
            set(a, at, y, 21 * z, 2 * p[at], y);
            set(b, at, y, z, y, z);
        }
        f.mul(p, a, b); // y², 3b·z², 2xy, yz
        for (int at = 0; at < LIMBS * LANES; at += LANES) {
            double yz = p[at + 3];
            double yy = p[at];
            double zz = p[at + 1];
            double minus = yy - 3 * zz;
            set(a, at, p[at + 2], yy + zz, 8 * yy, 8 * yy);
            set(b, at, minus, minus, zz, yz);
        }
        f.mul(p, a, b);
    }

    private static void set(double[] r, int at, double first, double second, double third, double fourth) {
        r[at + 3] = fourth;
        r[at + 2] = third;
        r[at + 1] = second;
        r[at] = first;
    }

    /** Copies the point, times +1 or −1, to one lane. Its y has magnitude 2. */
    void copyTo(Projective<double[]> r, int lane, double sign) {
        for (int at = 0; at < LIMBS * LANES; at += LANES) {
            r.z()[at + lane] = point[at + 3];
            r.y()[at + lane] = sign * (point[at + 1] + point[at + 2]);
            r.x()[at + lane] = point[at];
        }
    }
}
