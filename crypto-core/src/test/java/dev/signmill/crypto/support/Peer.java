package dev.signmill.crypto.support;

import dev.signmill.crypto.NonZeroPoint;
import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECPoint;

/** The independent implementations that results are compared with. */
public final class Peer {
    public static final Secp256k1 LIBSECP = Secp256k1.get();
    public static final X9ECParameters BOUNCY = CustomNamedCurves.getByName("secp256k1");

    private Peer() {}

    /** The binding throws where libsecp256k1 returns 0. */
    public static <T> Optional<T> attempt(Supplier<T> call) {
        try {
            return Optional.of(call.get());
        } catch (Secp256k1Exception refused) {
            return Optional.empty();
        }
    }

    public static boolean verifies(byte[] signature, byte[] digest, byte[] publicKey) {
        return attempt(() -> LIBSECP.verify(signature, digest, publicKey)).orElse(false);
    }

    public static boolean verifiesSchnorr(byte[] signature, byte[] message, byte[] xOnly) {
        return attempt(() -> LIBSECP.verifySchnorr(signature, message, xOnly)).orElse(false);
    }

    /** Whether libsecp256k1 recovers the same key, or none as well. */
    public static boolean recoversSame(Optional<NonZeroPoint> ours, byte[] signature, byte[] digest, int id) {
        return Arrays.equals(
                ours.map(NonZeroPoint::toUncompressed).orElse(null),
                attempt(() -> LIBSECP.ecdsaRecover(signature, digest, id)).orElse(null));
    }

    public static ECPoint timesG(BigInteger k) {
        return BOUNCY.getG().multiply(k.mod(BOUNCY.getN())).normalize();
    }

    public static byte[] concat(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
