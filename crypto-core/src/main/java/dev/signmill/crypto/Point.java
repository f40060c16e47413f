package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.AffineBatch;
import dev.signmill.crypto.internal.curve.CompleteFormulas;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.FieldArithmetic;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A point of the curve that may be zero, the point at infinity. Only a {@link NonZeroPoint} has an encoding or can be a
 * public key; {@link #toNonZero} is the check between them.
 *
 * <p>Points are immutable and count as public: they print, and cannot be wiped. For a shared secret use {@link Ecdh}.
 */
public sealed class Point permits NonZeroPoint {
    /** Never written to. */
    final Projective<FieldElement> coordinates;

    Point(Projective<FieldElement> coordinates) {
        this.coordinates = coordinates;
    }

    /** The point at infinity. */
    public static Point zero() {
        return new Point(Projective.create(new FieldArithmetic()));
    }

    /**
     * The sum of {@code scalars[i] · points[i]}, faster than term by term. Secret scalars are handled in constant time
     * and public ones in variable time, also within one call.
     *
     * @throws IllegalArgumentException if the lists differ in size
     */
    public static Point sumOfProducts(List<? extends Scalar> scalars, List<? extends Point> points) {
        return new Point(new SumOfProducts(new FieldArithmetic()).compute(scalars, points));
    }

    /**
     * {@link #normalize} of each, with one inversion for all: for many points that are to be encoded. Those that are not zero
     * come back as {@link NonZeroPoint}s.
     */
    public static List<Point> normalizeAll(List<? extends Point> points) {
        FieldArithmetic f = new FieldArithmetic();
        AffineBatch<FieldElement> batch = new AffineBatch<>(f);
        Point[] all = points.toArray(new Point[0]);
        List<@Nullable Affine<FieldElement>> results = new ArrayList<>(all.length);
        for (int i = 0; i < all.length; i++) {
            Affine<FieldElement> result = null;
            if (all[i].isZero()) {
                all[i] = zero();
            } else if (!(all[i] instanceof NonZeroPoint point && point.isAffine())) {
                result = Affine.create(f);
                batch.normalize(result, all[i].coordinates);
            }
            results.add(result);
        }
        batch.flushNormalized();
        Curve curve = new Curve();
        for (int i = 0; i < all.length; i++) {
            Affine<FieldElement> result = results.get(i);
            if (result != null) {
                all[i] = checked(result, curve);
            }
        }
        return List.of(all);
    }

    private static NonZeroPoint checked(Affine<FieldElement> point, Curve curve) {
        point.x().normalize();
        point.y().normalize();
        if (!curve.contains(point)) {
            throw new ArithmeticFault("a computed point is off the curve");
        }
        return NonZeroPoint.copyOf(point);
    }

    /** The sum, which may be zero whatever the operands are. */
    public Point add(Point other) {
        FieldArithmetic f = new FieldArithmetic();
        Projective<FieldElement> sum = Projective.create(f);
        new CompleteFormulas<>(f).add(sum, coordinates, other.coordinates);
        return new Point(sum);
    }

    /** The difference. */
    public Point subtract(Point other) {
        return add(other.negate());
    }

    /** The negation. */
    public Point negate() {
        FieldElement y = new FieldElement().negate(coordinates.y(), 2).normalizeWeak();
        return new Point(new Projective<>(coordinates.x(), y, coordinates.z()));
    }

    /** The product: in constant time for a secret scalar, and faster for a public one. */
    public Point multiply(Scalar scalar) {
        return sumOfProducts(List.of(scalar), List.of(this));
    }

    /** Whether this is the point at infinity. */
    public boolean isZero() {
        return coordinates.z().normalizesToZero();
    }

    /** This point, marked as not zero, or empty for zero. */
    public Optional<NonZeroPoint> toNonZero() {
        return isZero() ? Optional.empty() : Optional.of(new NonZeroPoint(coordinates));
    }

    /** An equal point in affine coordinates. Encoding a point does this by itself, once. */
    public Point normalize() {
        return isZero() ? zero() : toNonZero().orElseThrow().normalize();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Point point
                && sameRatio(coordinates.x(), point.coordinates.x(), point)
                && sameRatio(coordinates.y(), point.coordinates.y(), point);
    }

    private boolean sameRatio(FieldElement mine, FieldElement theirs, Point other) {
        FieldElement left = new FieldElement().mul(mine, other.coordinates.z());
        return left.isEqual(new FieldElement().mul(theirs, coordinates.z()));
    }

    @Override
    public final int hashCode() {
        return toString().hashCode();
    }

    @Override
    public final String toString() {
        return "Point[" + toNonZero().map(NonZeroPoint::toHex).orElse("zero") + "]";
    }
}
