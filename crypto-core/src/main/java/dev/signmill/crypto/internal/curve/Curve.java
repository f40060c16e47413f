package dev.signmill.crypto.internal.curve;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.Limbs;

/** The curve y² = x³ + 7: its constants, which nothing may write to, and its equation. One thread at a time. */
public final class Curve {
    public static final FieldElement BETA = FieldElement.beta();
    public static final Projective<FieldElement> G = new Projective<>(
            constant("79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798"),
            constant("483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8"),
            FieldElement.one());

    /** Set anew for each use: with a flipped bit, it would let in the points of another curve. */
    private final FieldElement b = new FieldElement();

    private final FieldElement left = new FieldElement();
    private final FieldElement right = new FieldElement();

    private static FieldElement constant(String hex) {
        return new FieldElement().setLimbs(Limbs.parse(hex), 1).normalize();
    }

    /** r = x³ + 7, of magnitude 2; r is not x. */
    public FieldElement ySquared(FieldElement r, FieldElement x) {
        return r.add(r.mul(r.sqr(x), x), b.setInt(7));
    }

    public boolean contains(Affine<FieldElement> p) {
        return left.subtract(left.sqr(p.y()), ySquared(right, p.x()), 2).normalizesToZero();
    }

    /** Whether y² = −(x³ + 7), which proves that no point has this x. */
    public boolean excludes(Affine<FieldElement> p) {
        return left.add(left.sqr(p.y()), ySquared(right, p.x())).normalizesToZero();
    }

    public void wipe() {
        left.clear();
        right.clear();
    }

    /** A normalized affine result stands for "no point" when y is zero, which it is for no point of the curve. */
    public static boolean isAbsent(Affine<FieldElement> p) {
        return p.y().isZero();
    }

    /** Picks, of a normalized point and its negation, the one whose y has the given parity. */
    public static void setParityVar(Affine<FieldElement> p, boolean odd) {
        if (p.y().isOdd() != odd) {
            p.y().negate(p.y(), 1).normalizeVar();
        }
    }
}
