package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.internal.math.Arithmetic;
import java.util.List;

/**
 * A running sum (x/z², y/z³), by the fastest formulas, with no branches.
 *
 * <p>They are incomplete: adding a point equal or opposite to the sum makes z zero, and z then stays zero whatever
 * follows. So a result with z ≠ 0 is right, and a caller either rules the other case out or redoes it.
 */
public final class JacobianSum<E> {
    private final Arithmetic<E> f;
    private final E x;
    private final E y;
    private final E z;
    private final E t0;
    private final E t1;
    private final E t2;
    private final E t3;
    private final List<E> all;

    public JacobianSum(Arithmetic<E> f) {
        this.f = f;
        x = f.element();
        y = f.element();
        z = f.element();
        t0 = f.element();
        t1 = f.element();
        t2 = f.element();
        t3 = f.element();
        all = List.of(x, y, z, t0, t1, t2, t3);
    }

    public void set(Affine<E> p) {
        f.copy(x, p.x());
        f.copy(y, p.y());
        f.setOne(z);
    }

    // In both formulas, neighbouring products are independent where they can be, so that the processor overlaps them.

    /** Doubles the sum: 3 products and 4 squares. */
    public void twice() {
        E m = t0;
        E yy = t1;
        E s = t2;
        f.sqr(m, x);
        f.sqr(yy, y);
        f.scale(x, 4, x);
        f.scale(m, 3, m); //            m  = 3x²
        f.scale(y, 2, y);
        f.mul(s, x, yy); //             s  = 4xy²
        f.sqr(yy, yy);
        f.sqrAdd(x, m, -2, s); //       x' = m² − 2s
        f.mul(z, z, y); //              z' = 2yz
        f.sub(s, s, x);
        f.mulAdd(y, m, s, -8, yy); //   y' = m(s − x') − 8y⁴
    }

    /** Adds q: 8 products and 3 squares. */
    public void add(Affine<E> q) {
        E h = t0;
        E r = t1;
        E v = t2;
        f.sqr(t3, z);
        f.mul(r, q.y(), z);
        f.mulAdd(h, q.x(), t3, -1, x); // h  = qx·z² − x
        f.mulAdd(r, r, t3, -1, y); //     r  = qy·z³ − y
        f.sqr(v, h);
        f.mul(z, z, h); //                z' = zh
        f.mul(h, h, v);
        f.mul(v, v, x); //                v  = xh²
        f.mul(y, y, h);
        f.add(h, h, v);
        f.add(h, h, v);
        f.sqrAdd(x, r, -1, h); //         x' = r² − h³ − 2v
        f.sub(v, v, x);
        f.mulAdd(y, r, v, -1, y); //      y' = r(v − x') − yh³
    }

    public void toProjective(Projective<E> r) {
        f.sqr(t0, z);
        f.mul(r.x(), x, z);
        f.copy(r.y(), y);
        f.mul(r.z(), t0, z);
    }

    public void wipe() {
        for (int i = 0; i < all.size(); i++) {
            f.clear(all.get(i));
        }
    }
}
