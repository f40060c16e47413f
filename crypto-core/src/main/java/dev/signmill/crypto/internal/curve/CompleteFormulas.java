package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.internal.math.Arithmetic;
import java.util.List;

/**
 * The complete formulas of Renes, Costello and Batina (2016) for y² = x³ + b: right for equal points, opposite points
 * and infinity, with no branches. The result may be an operand.
 */
public final class CompleteFormulas<E> {
    private static final int THREE_B = 21;

    private final Arithmetic<E> f;
    private final E xx;
    private final E yy;
    private final E zz;
    private final E xy;
    private final E yz;
    private final E xz;
    private final E plus;
    private final E minus;
    private final E t;
    private final List<E> all;

    public CompleteFormulas(Arithmetic<E> f) {
        this.f = f;
        xx = f.element();
        yy = f.element();
        zz = f.element();
        xy = f.element();
        yz = f.element();
        xz = f.element();
        plus = f.element();
        minus = f.element();
        t = f.element();
        all = List.of(xx, yy, zz, xy, yz, xz, plus, minus, t);
    }

    /** r = p + q: 12 products. Here xy stands for x₁y₂ + x₂y₁, and so on. */
    public void add(Projective<E> r, Projective<E> p, Projective<E> q) {
        f.mul(xx, p.x(), q.x());
        f.mul(yy, p.y(), q.y());
        f.mul(zz, p.z(), q.z());
        cross(xy, p.x(), p.y(), q.x(), q.y(), xx, yy);
        cross(yz, p.y(), p.z(), q.y(), q.z(), yy, zz);
        cross(xz, p.x(), p.z(), q.x(), q.z(), xx, zz);
        timesThreeB(zz);
        timesThreeB(xz);
        f.add(plus, yy, zz);
        f.sub(minus, yy, zz);
        f.scale(xx, 3, xx);

        f.mul(t, yz, xz);
        f.mulAdd(r.x(), xy, minus, -1, t); //  x = xy(yy − 3b·zz) − 3b·yz·xz
        f.mul(t, xx, xz);
        f.mulAdd(r.y(), plus, minus, 1, t); // y = (yy + 3b·zz)(yy − 3b·zz) + 9b·xx·xz
        f.mul(t, xx, xy);
        f.mulAdd(r.z(), yz, plus, 1, t); //    z = yz(yy + 3b·zz) + 3xx·xy
    }

    /** r = 2p: 6 products and 2 squares. */
    public void twice(Projective<E> r, Projective<E> p) {
        f.sqr(yy, p.y());
        f.sqr(zz, p.z());
        f.mul(xy, p.x(), p.y());
        f.mul(yz, p.y(), p.z());
        timesThreeB(zz);
        f.add(plus, yy, zz);
        f.scale(t, 3, zz);
        f.sub(minus, yy, t);

        f.scale(xy, 2, xy);
        f.mul(r.x(), xy, minus); //            x = 2xy(y² − 9b·z²)
        f.mul(t, yy, zz);
        f.mulAdd(r.y(), plus, minus, 8, t); // y = (y² + 3b·z²)(y² − 9b·z²) + 24b·y²z²
        f.scale(yy, 8, yy);
        f.mul(r.z(), yy, yz); //               z = 8y³z
    }

    /** r = a₁b₂ + a₂b₁, in one product, given aa = a₁a₂ and bb = b₁b₂. */
    private void cross(E r, E a1, E b1, E a2, E b2, E aa, E bb) {
        f.add(plus, a1, b1);
        f.add(minus, a2, b2);
        f.add(t, aa, bb);
        f.mulAdd(r, plus, minus, -1, t);
    }

    private void timesThreeB(E r) {
        f.scale(r, THREE_B, r);
        f.carry(r);
    }

    public void wipe() {
        for (int i = 0; i < all.size(); i++) {
            f.clear(all.get(i));
        }
    }
}
