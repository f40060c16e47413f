package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Point} known not to be zero: a public key. Every one has been checked to be on the curve. */
public final class NonZeroPoint extends Point {
    /** The generator. Multiples of this very constant come from a table, and are the fastest. */
    public static final NonZeroPoint G = new NonZeroPoint(Curve.G);

    private static final FieldElement ONE = FieldElement.one();

    /** Affine x then y, computed on first use. Threads may race to do so: its fields are final. */
    private @Nullable CheckedBytes affine;

    NonZeroPoint(Projective<FieldElement> coordinates) {
        super(coordinates);
    }

    /** Copies a normalized point of the curve out of scratch. */
    static NonZeroPoint copyOf(Affine<FieldElement> point) {
        NonZeroPoint copy = new NonZeroPoint(
                new Projective<>(new FieldElement().set(point.x()), new FieldElement().set(point.y()), ONE));
        copy.affine = new CheckedBytes(PointEncoding.coordinates(point));
        return copy;
    }

    /** A uniform point, whose discrete logarithm is wiped. */
    public static NonZeroPoint random(SecureRandom random) {
        NonZeroScalar logarithm = NonZeroScalar.random(random);
        NonZeroPoint point = G.multiply(logarithm).normalize();
        logarithm.wipe();
        return point;
    }

    /** Reads 33 bytes (02 or 03, x) or 65 (04, x, y). Empty for anything else, and for a point off the curve. */
    public static Optional<NonZeroPoint> fromBytes(byte[] encoding) {
        return Engine.shared().run(decoding(encoding));
    }

    /** {@link #fromBytes}, for a batch. */
    public static Operation<Optional<NonZeroPoint>> decoding(byte[] encoding) {
        return new PointDecoding(encoding.clone());
    }

    /** Reads the 32 bytes of x, and takes the even y, as BIP-340 does. Empty if no point has that x. */
    public static Optional<NonZeroPoint> fromXOnly(byte[] x) {
        return x.length == Bytes.SIZE ? fromBytes(PointEncoding.ofXOnly(x, 0, false)) : Optional.empty();
    }

    /** Reads any of the three encodings in hex, in either case. */
    public static Optional<NonZeroPoint> fromHex(CharSequence hex) {
        return Hex.parse(hex, bytes -> bytes.length == Bytes.SIZE ? fromXOnly(bytes) : fromBytes(bytes));
    }

    /** The compressed encoding: 33 bytes. */
    public byte[] toBytes() {
        return PointEncoding.compressed(affineBytes());
    }

    /** The uncompressed encoding: 65 bytes. */
    public byte[] toUncompressed() {
        return PointEncoding.uncompressed(affineBytes());
    }

    /** The 32 bytes of x, which a point shares with its negation. */
    public byte[] toXOnly() {
        return Arrays.copyOf(affineBytes(), Bytes.SIZE);
    }

    /** The compressed encoding in lower-case hex. */
    public String toHex() {
        return Hex.format(toBytes());
    }

    /** Whether y is even. */
    public boolean hasEvenY() {
        return PointEncoding.parity(affineBytes()) == 0;
    }

    /** This point or its negation, whichever has the even y. */
    public NonZeroPoint withEvenY() {
        return hasEvenY() ? this : negate();
    }

    /** The product, which is not zero either. */
    public NonZeroPoint multiply(NonZeroScalar scalar) {
        return new NonZeroPoint(multiply((Scalar) scalar).coordinates);
    }

    /** This + tweak·G: the public side of {@link SigningKey#tweakAdd}. Empty if that is zero. */
    public Optional<NonZeroPoint> tweakAdd(Scalar tweak) {
        return add(G.multiply(tweak)).toNonZero();
    }

    @Override
    public NonZeroPoint negate() {
        if (affine == null) {
            return new NonZeroPoint(super.negate().coordinates);
        }
        Affine<FieldElement> point = affine();
        point.y().negate(point.y(), 1).normalize();
        return copyOf(point);
    }

    @Override
    public Optional<NonZeroPoint> toNonZero() {
        return Optional.of(this);
    }

    @Override
    public NonZeroPoint normalize() {
        return copyOf(affine());
    }

    /** Whether it came from {@link #copyOf}, so that z is 1. */
    @SuppressWarnings("ReferenceEquality")
    boolean isAffine() {
        return coordinates.z() == ONE;
    }

    /** Fills 64 bytes with x then y. */
    byte[] coordinatesTo(byte[] out) {
        CheckedBytes known = affine;
        if (known == null) {
            Affine<FieldElement> point = Normalizer.normalized(coordinates);
            if (!new Curve().contains(point)) {
                throw new ArithmeticFault("a computed point is off the curve");
            }
            known = new CheckedBytes(PointEncoding.coordinates(point));
            affine = known;
        }
        return known.copyTo(out);
    }

    private byte[] affineBytes() {
        return coordinatesTo(new byte[PointEncoding.COORDINATES]);
    }

    private Affine<FieldElement> affine() {
        byte[] bytes = affineBytes();
        Affine<FieldElement> point = new Affine<>(new FieldElement(), new FieldElement());
        point.x().setBytes(bytes, 0);
        point.y().setBytes(bytes, Bytes.SIZE);
        return point;
    }
}
