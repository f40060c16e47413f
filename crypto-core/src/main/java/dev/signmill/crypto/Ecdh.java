package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.Normalizer;
import dev.signmill.crypto.internal.curve.Projective;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.FieldArithmetic;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;

/** Diffie–Hellman key agreement, in constant time. The caller wipes the 32 bytes that come back. */
public final class Ecdh {
    private Ecdh() {}

    /** The SHA-256 of the shared point's compressed encoding, as libsecp256k1 gives by default. */
    public static byte[] sharedSecret(SigningKey key, NonZeroPoint theirPublicKey) {
        byte[] point = sharedPoint(key, theirPublicKey);
        MessageDigest hash = Bytes.sha256();
        hash.update((byte) (2 | PointEncoding.parity(point)));
        hash.update(point, 0, Bytes.SIZE);
        byte[] secret = hash.digest();
        hash.reset();
        Bytes.wipe(point);
        return secret;
    }

    /** The shared point's x, as JCA's "ECDH" and OpenSSL give. It is not uniform: pass it through a KDF. */
    public static byte[] sharedX(SigningKey key, NonZeroPoint theirPublicKey) {
        byte[] point = sharedPoint(key, theirPublicKey);
        byte[] x = Arrays.copyOf(point, Bytes.SIZE);
        Bytes.wipe(point);
        return x;
    }

    /** x then y. It never becomes a {@link Point}, which could not be wiped. */
    private static byte[] sharedPoint(SigningKey key, NonZeroPoint theirPublicKey) {
        FieldArithmetic f = new FieldArithmetic();
        Projective<FieldElement> product = new SumOfProducts(f).compute(List.of(key.secret), List.of(theirPublicKey));
        Affine<FieldElement> shared = Normalizer.normalized(product);
        Curve curve = new Curve();
        try {
            if (!curve.contains(shared)) {
                throw new ArithmeticFault("a shared point is off the curve");
            }
            return PointEncoding.coordinates(shared);
        } finally {
            product.setInfinity(f);
            shared.clear(f);
            curve.wipe();
        }
    }
}
