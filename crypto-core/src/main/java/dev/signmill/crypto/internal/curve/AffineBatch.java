package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.internal.math.Arithmetic;
import dev.signmill.crypto.internal.math.SharedInverse;
import java.util.ArrayList;
import java.util.List;

/**
 * Affine results that share one inversion: queue them, then flush. Operands must stay unchanged until the flush, and
 * the caller must rule out zero denominators.
 */
public final class AffineBatch<E> {
    private final Arithmetic<E> f;
    private final SharedInverse<E> inverses;
    private final List<Affine<E>> sums = new ArrayList<>();
    private final List<Affine<E>> addends = new ArrayList<>();
    private final List<Affine<E>> normalized = new ArrayList<>();
    private final List<Projective<E>> sources = new ArrayList<>();
    private final E slope;
    private final E t;

    public AffineBatch(Arithmetic<E> f) {
        this.f = f;
        inverses = new SharedInverse<>(f);
        slope = f.element();
        t = f.element();
    }

    /** Queues sum += q, for points of different x: 5 products and a square. */
    public void add(Affine<E> sum, Affine<E> q) {
        f.sub(t, q.x(), sum.x());
        inverses.push(t);
        sums.add(sum);
        addends.add(q);
    }

    public void flushSums() {
        for (int i = sums.size() - 1; i >= 0; i--) {
            Affine<E> p = sums.remove(i);
            Affine<E> q = addends.remove(i);
            f.sub(t, q.x(), p.x());
            f.sub(slope, q.y(), p.y());
            f.mul(slope, slope, inverses.pop(t)); //     s  = (qy − py) / (qx − px)
            f.add(t, p.x(), q.x());
            f.sqrAdd(p.x(), slope, -1, t); //            x' = s² − px − qx
            f.sub(t, q.x(), p.x());
            f.mulAdd(p.y(), slope, t, -1, q.y()); //     y' = s(qx − x') − qy
        }
    }

    /** Queues r = p, which is not infinity: 5 products. Not to be mixed with sums before a flush. */
    public void normalize(Affine<E> r, Projective<E> p) {
        inverses.push(p.z());
        normalized.add(r);
        sources.add(p);
    }

    public void flushNormalized() {
        for (int i = sources.size() - 1; i >= 0; i--) {
            Affine<E> r = normalized.remove(i);
            Projective<E> p = sources.remove(i);
            E inverse = inverses.pop(p.z());
            f.mul(r.x(), p.x(), inverse);
            f.mul(r.y(), p.y(), inverse);
        }
    }

    /** Also drops what a flush that threw has left queued, which would otherwise spoil the next one unseen. */
    public void wipe() {
        inverses.wipe();
        sums.clear();
        addends.clear();
        normalized.clear();
        sources.clear();
        f.clear(slope);
        f.clear(t);
    }
}
