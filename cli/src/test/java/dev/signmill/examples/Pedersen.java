package dev.signmill.examples;

import static dev.signmill.crypto.NonZeroPoint.G;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Point;
import dev.signmill.crypto.Scalar;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.List;

final class Pedersen {
    private Pedersen() {}

    // example begins
    /** Written once: in constant time for secret scalars, and faster for public ones. */
    static Point commit(Scalar amount, Scalar blinding, NonZeroPoint h) {
        return Point.sumOfProducts(List.of(blinding, amount), List.of(G, h));
    }

    static boolean commitThenOpen() throws NoSuchAlgorithmException {
        // H comes from a hash, so that nobody knows its logarithm.
        byte[] x = MessageDigest.getInstance("SHA-256").digest(G.toUncompressed());
        NonZeroPoint h = NonZeroPoint.fromXOnly(x).orElseThrow();

        Scalar amount = Scalar.fromUnsignedLong(2_100_000);
        Scalar blinding = NonZeroScalar.random(new SecureRandom());
        Point commitment = commit(amount, blinding, h);

        // Opening reveals both scalars, so whoever checks it marks them public.
        return commitment.equals(commit(amount.markPublic(), blinding.markPublic(), h));
    }
    // example ends
}
