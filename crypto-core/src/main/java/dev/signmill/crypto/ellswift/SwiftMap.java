package dev.signmill.crypto.ellswift;

import dev.signmill.crypto.field.FieldElement;
import java.util.Optional;

/**
 * BIP-324's XSwiftEC, from any pair (u, t) to the x of a point, and its inverse. For public values: all takes variable time.
 * Every element that goes in or out is normalized, and none is written to.
 */
final class SwiftMap {
    /** The inverse has at most this many answers for one u. */
    static final int CASES = 8;

    private SwiftMap() {}

    static FieldElement toXVar(FieldElement anyU, FieldElement anyT) {
        FieldElement u = anyU.isZero() ? number(1) : anyU;
        FieldElement t = anyT.isZero() ? number(1) : anyT;
        if (plus(curve(u), times(t, t)).isZero()) {
            t = plus(t, t);
        }
        FieldElement x = over(minus(curve(u), times(t, t)), plus(t, t));
        FieldElement y = over(plus(x, t), times(rootOfMinusThree(), u));
        FieldElement first = plus(u, times(number(4), times(y, y)));
        if (isX(first)) {
            return first;
        }
        FieldElement ratio = over(x, y);
        FieldElement second = half(negated(plus(ratio, u)));
        // Of the three, one or all are on the curve.
        return isX(second) ? second : half(minus(ratio, u));
    }

    /** The t for which (u, t) gives x, in one of the {@link #CASES}. u is not zero. */
    static Optional<FieldElement> toTVar(FieldElement x, FieldElement u, int which) {
        FieldElement uu = times(u, u);
        FieldElement s;
        FieldElement v;
        if ((which & 2) == 0) {
            // x is to be the second or third candidate. Were the other of those on the curve too, the first would win.
            if (isX(negated(plus(x, u)))) {
                return Optional.empty();
            }
            v = x;
            s = negated(over(curve(u), plus(uu, times(v, plus(u, v)))));
        } else {
            s = minus(x, u);
            FieldElement factor = plus(times(number(4), curve(u)), times(number(3), times(uu, s)));
            Optional<FieldElement> r = root(negated(times(s, factor)));
            if (s.isZero() || r.isEmpty() || ((which & 1) == 1 && r.get().isZero())) {
                return Optional.empty();
            }
            v = half(minus(over(r.get(), s), u));
        }
        FieldElement c = (which & 1) == 0 ? negated(rootOfMinusThree()) : rootOfMinusThree();
        FieldElement sum = plus(times(u, half(plus(number(1), c))), v);
        boolean negating = (which & 5) == 0 || (which & 5) == 5;
        return root(s).map(w -> times(negating ? negated(w) : w, sum));
    }

    static FieldElement negated(FieldElement a) {
        return new FieldElement().negate(a, 1).normalizeVar();
    }

    /** The root of −3 that is itself a square. β is a cube root of one, so (2β + 1)² = −3. */
    private static FieldElement rootOfMinusThree() {
        FieldElement beta = FieldElement.beta();
        return negated(plus(plus(beta, beta), number(1)));
    }

    private static FieldElement curve(FieldElement x) {
        return plus(times(times(x, x), x), number(7));
    }

    private static boolean isX(FieldElement x) {
        return root(curve(x)).isPresent();
    }

    private static Optional<FieldElement> root(FieldElement a) {
        FieldElement root = new FieldElement();
        return root.sqrt(a) ? Optional.of(root.normalizeVar()) : Optional.empty();
    }

    private static FieldElement number(int value) {
        return new FieldElement().setInt(value);
    }

    private static FieldElement plus(FieldElement a, FieldElement b) {
        return new FieldElement().add(a, b).normalizeVar();
    }

    private static FieldElement minus(FieldElement a, FieldElement b) {
        return new FieldElement().subtract(a, b, 1).normalizeVar();
    }

    private static FieldElement times(FieldElement a, FieldElement b) {
        return new FieldElement().mul(a, b).normalizeVar();
    }

    private static FieldElement over(FieldElement a, FieldElement b) {
        return times(a, new FieldElement().invertVar(b));
    }

    private static FieldElement half(FieldElement a) {
        return new FieldElement().half(a).normalizeVar();
    }
}
