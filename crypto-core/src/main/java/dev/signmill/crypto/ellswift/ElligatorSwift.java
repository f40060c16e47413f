package dev.signmill.crypto.ellswift;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.protocol.Hashing;
import dev.signmill.crypto.internal.protocol.Temporaries;
import java.security.SecureRandom;
import java.util.Optional;

/**
 * A public key as 64 bytes that cannot be told from random ones, and BIP-324's key exchange on those. The parity of y travels
 * in that of t, as in libsecp256k1. Encoding and decoding see no secret, and take variable time.
 */
public final class ElligatorSwift {
    private static final int HALF = 32;
    private static final int SIZE = 2 * HALF;

    /** A draw succeeds one time in four, so an honest source misses this often once in 2^212. */
    private static final int DRAWS = 512;

    private ElligatorSwift() {}

    /** One of the key's encodings, drawn evenly from about 2^256. */
    public static byte[] encode(NonZeroPoint publicKey, SecureRandom random) {
        FieldElement x = element(publicKey.toXOnly(), 0);
        byte[] drawn = new byte[HALF + 1];
        for (int draw = 0; draw < DRAWS; draw++) {
            random.nextBytes(drawn);
            FieldElement u = element(drawn, 0);
            Optional<FieldElement> t =
                    u.isZero() ? Optional.empty() : SwiftMap.toTVar(x, u, drawn[HALF] & (SwiftMap.CASES - 1));
            if (t.isPresent()) {
                byte[] encoding = new byte[SIZE];
                u.toBytes(encoding, 0);
                // t and −t give the same x.
                (t.get().isOdd() == publicKey.hasEvenY() ? SwiftMap.negated(t.get()) : t.get()).toBytes(encoding, HALF);
                if (!decode(encoding).equals(publicKey)) {
                    throw new ArithmeticFault("an encoding does not give its key back");
                }
                return encoding;
            }
        }
        throw new IllegalStateException("the random source is broken: " + DRAWS + " draws in a row gave no encoding");
    }

    /** The key of any 64 bytes. */
    public static NonZeroPoint decode(byte[] encoding) {
        Hashing.requireLength(encoding, SIZE, "an ElligatorSwift encoding");
        FieldElement t = element(encoding, HALF);
        byte[] compressed = new byte[1 + HALF];
        compressed[0] = (byte) (t.isOdd() ? 3 : 2);
        SwiftMap.toXVar(element(encoding, 0), t).toBytes(compressed, 1);
        return NonZeroPoint.fromBytes(compressed)
                .orElseThrow(() -> new ArithmeticFault("a decoded point is off the curve"));
    }

    /**
     * BIP-324's shared secret, in constant time: the tagged hash of both encodings and the shared point's x. The caller wipes
     * the 32 bytes. For another hash, give {@link #decode}'s key to {@link Ecdh#sharedX}.
     *
     * @param ours the encoding of the key's public key that was sent
     * @param initiating whether this side opened the connection; the two sides must differ in it
     */
    public static byte[] sharedSecret(SigningKey key, byte[] ours, byte[] theirs, boolean initiating) {
        Hashing.requireLength(ours, SIZE, "an ElligatorSwift encoding");
        try (Temporaries secret = new Temporaries()) {
            byte[] x = secret.of(Ecdh.sharedX(key, decode(theirs)));
            return Hashing.hash(
                    "bip324_ellswift_xonly_ecdh", initiating ? ours : theirs, initiating ? theirs : ours, x);
        }
    }

    /** Modulo p. */
    static FieldElement element(byte[] bytes, int offset) {
        FieldElement element = new FieldElement();
        element.setBytes(bytes, offset);
        return element.normalizeVar();
    }
}
