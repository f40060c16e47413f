package dev.signmill.chains.internal.bitcoin.descriptor;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Scalar;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A public key with its BIP-32 chain code. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PublicNode(NonZeroPoint key, byte[] chainCode) {
    private static final String HMAC = "HmacSHA512";

    /** An unhardened one. BIP-32 has none where the hash is n or more or the sum is zero; finding that takes 2^127 tries. */
    PublicNode child(int number) {
        byte[] hash =
                hmac(ByteBuffer.allocate(37).put(key.toBytes()).putInt(number).array());
        Scalar tweak = Scalar.fromBytes(Arrays.copyOf(hash, 32)).orElseThrow().markPublic();
        return new PublicNode(key.tweakAdd(tweak).orElseThrow().normalize(), Arrays.copyOfRange(hash, 32, 64));
    }

    private byte[] hmac(byte[] data) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(chainCode, HMAC));
            return mac.doFinal(data);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime has no " + HMAC, e);
        }
    }
}
