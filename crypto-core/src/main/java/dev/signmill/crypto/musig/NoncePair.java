package dev.signmill.crypto.musig;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.internal.protocol.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The two points of a public nonce, or of a sum of them. Only in a sum may one be zero, which is written as 33 zeros. */
record NoncePair(Point r1, Point r2) {
    static final int POINT = 33;
    static final int SIZE = 2 * POINT;
    static final String MALFORMED = "is not two points of the curve in 66 bytes";

    /** Each signer's nonce, or empty for a bad one. All square roots share a batch. */
    static List<Optional<NoncePair>> decode(List<byte[]> nonces) {
        List<Operation<Optional<NonZeroPoint>>> halves = new ArrayList<>();
        for (byte[] nonce : nonces) {
            halves.add(NonZeroPoint.decoding(half(nonce, 0)));
            halves.add(NonZeroPoint.decoding(half(nonce, 1)));
        }
        List<Optional<NonZeroPoint>> points = Engine.shared().run(halves);
        List<Optional<NoncePair>> pairs = new ArrayList<>();
        for (int i = 0; i < points.size(); i += 2) {
            pairs.add(both(points.get(i), points.get(i + 1)));
        }
        return pairs;
    }

    /** As {@link #decode}, but the first bad one is blamed on its signer. */
    static List<NoncePair> decodeOrBlame(List<byte[]> nonces) {
        List<NoncePair> pairs = new ArrayList<>();
        for (Optional<NoncePair> pair : decode(nonces)) {
            pairs.add(pair.orElseThrow(() -> new InvalidContributionException(pairs.size(), "nonce", MALFORMED)));
        }
        return List.copyOf(pairs);
    }

    static NoncePair decodeSum(byte[] sum) {
        return both(pointOrZero(half(sum, 0)), pointOrZero(half(sum, 1)))
                .orElseThrow(() -> new InvalidContributionException("the aggregate nonce " + MALFORMED));
    }

    static NoncePair sum(List<NoncePair> nonces) {
        NoncePair sum = nonces.stream()
                .reduce((a, b) -> new NoncePair(a.r1.add(b.r1), a.r2.add(b.r2)))
                .orElseThrow(() -> new IllegalArgumentException("there are no nonces to add up"));
        List<Point> affine = Point.normalizeAll(List.of(sum.r1, sum.r2));
        return new NoncePair(affine.get(0), affine.get(1));
    }

    byte[] toBytes() {
        return Hashing.concat(bytesOf(r1), bytesOf(r2));
    }

    private static byte[] bytesOf(Point point) {
        return point.toNonZero().map(NonZeroPoint::toBytes).orElseGet(() -> new byte[POINT]);
    }

    /** No bytes, and so no point, if the whole has the wrong length. */
    private static byte[] half(byte[] nonce, int which) {
        return nonce.length == SIZE ? Arrays.copyOfRange(nonce, which * POINT, (which + 1) * POINT) : new byte[0];
    }

    private static Optional<? extends Point> pointOrZero(byte[] bytes) {
        return Arrays.equals(bytes, new byte[POINT]) ? Optional.of(Point.zero()) : NonZeroPoint.fromBytes(bytes);
    }

    private static Optional<NoncePair> both(Optional<? extends Point> r1, Optional<? extends Point> r2) {
        return r1.flatMap(first -> r2.map(second -> new NoncePair(first, second)));
    }
}
