package dev.signmill.crypto.musig;

import static dev.signmill.crypto.NonZeroPoint.G;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.PublicScalar;
import dev.signmill.crypto.Scalar;
import dev.signmill.crypto.internal.protocol.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The signers' joint key Q = Σ aᵢ·Pᵢ, with any tweaks: BIP-327's KeyAgg context. Immutable, and all of it is public. */
public final class AggregateKey {
    /** What has been added to the signers' sum. */
    public enum Tweaks {
        /** Nothing. */
        NONE,

        /** BIP-341's tweak, and no other. */
        TAPROOT,

        /** Any others. Whoever picks them, and one signer, can steer the key to any that is related to another signer's. */
        OTHER
    }

    private final List<NonZeroPoint> signers;
    private final List<PublicScalar> coefficients;
    private final NonZeroPoint q;
    private final Tweaks tweaks;

    // Q = gacc·Σ aᵢ·Pᵢ + tacc·G, where gacc is 1 or −1.
    private final PublicScalar gacc;
    private final PublicScalar tacc;

    private AggregateKey(
            List<NonZeroPoint> signers,
            List<PublicScalar> coefficients,
            Point q,
            Tweaks tweaks,
            PublicScalar gacc,
            PublicScalar tacc) {
        this.signers = signers;
        this.coefficients = coefficients;
        this.q = q.toNonZero()
                .orElseThrow(() -> new IllegalArgumentException("the tweak cancels the key; use another"))
                .normalize();
        this.tweaks = tweaks;
        this.gacc = gacc;
        this.tacc = tacc;
    }

    /** The keys in the order of their compressed bytes, for signers who have agreed on no other. */
    public static List<NonZeroPoint> sort(Collection<NonZeroPoint> signers) {
        return signers.stream()
                .sorted(Comparator.comparing(NonZeroPoint::toBytes, Arrays::compareUnsigned))
                .toList();
    }

    /** The key of one or more signers. Another order gives another key; a key may stand more than once. */
    public static AggregateKey of(List<NonZeroPoint> signers) {
        List<NonZeroPoint> keys = List.copyOf(signers);
        if (keys.isEmpty()) {
            throw new IllegalArgumentException("an aggregate key needs at least one signer");
        }
        byte[][] encoded = keys.stream().map(NonZeroPoint::toBytes).toArray(byte[][]::new);
        byte[] list = Hashing.hash("KeyAgg list", encoded);
        byte[] second = Arrays.stream(encoded)
                .filter(key -> !Arrays.equals(key, encoded[0]))
                .findFirst()
                .orElse(null);
        PublicScalar one = Scalar.one().markPublic();
        List<PublicScalar> a = Arrays.stream(encoded)
                .map(key -> Arrays.equals(key, second)
                        ? one
                        : Hashing.scalar("KeyAgg coefficient", list, key).markPublic())
                .toList();
        return new AggregateKey(
                keys, a, weightedSum(a, keys), Tweaks.NONE, one, Scalar.zero().markPublic());
    }

    /**
     * {@link #of}, for keys as the signers sent them: 33 bytes each.
     *
     * @throws InvalidContributionException for the first that is no such key
     */
    public static AggregateKey fromBytes(List<byte[]> signers) {
        List<Optional<NonZeroPoint>> decoded =
                Engine.shared().run(signers.stream().map(NonZeroPoint::decoding).toList());
        List<NonZeroPoint> keys = new ArrayList<>();
        for (byte[] signer : signers) {
            Optional<NonZeroPoint> key = decoded.get(keys.size());
            if (signer.length != NoncePair.POINT || key.isEmpty()) {
                throw new InvalidContributionException(keys.size(), "key", "is not a point of the curve in 33 bytes");
            }
            keys.add(key.get());
        }
        return of(keys);
    }

    /**
     * Q + tweak·G, as BIP-32 derives a child. The tweak counts as public.
     *
     * @throws IllegalArgumentException if that is zero
     */
    public AggregateKey withPlainTweak(Scalar tweak) {
        return tweaked(tweak, false, Tweaks.OTHER);
    }

    /** As {@link #withPlainTweak}, after Q has been given an even y. */
    public AggregateKey withXOnlyTweak(Scalar tweak) {
        return tweaked(tweak, !q.hasEvenY(), Tweaks.OTHER);
    }

    /** BIP-341's output key, with this as the internal key. The Merkle root has 32 bytes, or is null for no scripts. */
    public AggregateKey withTaprootTweak(byte @Nullable [] merkleRoot) {
        byte[] root = merkleRoot == null ? new byte[0] : Hashing.requireLength(merkleRoot, 32, "a Merkle root");
        Scalar tweak = Hashing.scalar("TapTweak", q.toXOnly(), root);
        return tweaked(tweak, !q.hasEvenY(), tweaks == Tweaks.NONE ? Tweaks.TAPROOT : Tweaks.OTHER);
    }

    /** Q, with its tweaks. The signature is valid under its x. */
    public NonZeroPoint publicKey() {
        return q;
    }

    /** The signers, in the order that nonces and partial signatures keep. */
    public List<NonZeroPoint> signers() {
        return signers;
    }

    /** Which kind of tweaks this has. */
    public Tweaks tweaks() {
        return tweaks;
    }

    /** g·gacc·aᵢ: how many times a signer's key is in the Q of even y. */
    PublicScalar weightOf(int signer) {
        return gacc.multiply(coefficients.get(signer)).negateIf(!q.hasEvenY());
    }

    /** g·tacc: how many times G is. */
    PublicScalar weightOfG() {
        return tacc.negateIf(!q.hasEvenY());
    }

    /** The second key's coefficient is 1, which saves a product. */
    private static Point weightedSum(List<PublicScalar> coefficients, List<NonZeroPoint> keys) {
        int second = coefficients.indexOf(Scalar.one().markPublic());
        if (second < 0) {
            return Point.sumOfProducts(coefficients, keys);
        }
        List<PublicScalar> a = new ArrayList<>(coefficients);
        List<NonZeroPoint> p = new ArrayList<>(keys);
        a.remove(second);
        return p.remove(second).add(Point.sumOfProducts(a, p));
    }

    private AggregateKey tweaked(Scalar tweak, boolean negating, Tweaks kind) {
        PublicScalar t = tweak.markPublic();
        Point sum = (negating ? q.negate() : q).add(G.multiply(t));
        return new AggregateKey(
                signers, coefficients, sum, kind, gacc.negateIf(negating), t.add(tacc.negateIf(negating)));
    }

    @Override
    public String toString() {
        return "AggregateKey[" + q.toHex() + " of " + signers.size() + "]";
    }
}
