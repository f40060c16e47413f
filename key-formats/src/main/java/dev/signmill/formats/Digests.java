package dev.signmill.formats;

import java.util.Arrays;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.params.KeyParameter;

/** The hashes that the formats use. */
final class Digests {
    private Digests() {}

    static byte[] sha256(byte[] bytes) {
        return of(new SHA256Digest(), bytes);
    }

    static byte[] sha256Twice(byte[]... parts) {
        byte[] once = of(new SHA256Digest(), parts);
        byte[] twice = sha256(once);
        Arrays.fill(once, (byte) 0);
        return twice;
    }

    static byte[] keccak256(byte[]... parts) {
        return of(new KeccakDigest(256), parts);
    }

    /** The JDK's takes characters, and so cannot be given arbitrary bytes. */
    static byte[] pbkdf2(Digest digest, byte[] password, byte[] salt, int rounds, int length) {
        PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(digest);
        generator.init(password, salt, rounds);
        return ((KeyParameter) generator.generateDerivedMacParameters(8 * length)).getKey();
    }

    private static byte[] of(Digest digest, byte[]... parts) {
        for (byte[] part : parts) {
            digest.update(part, 0, part.length);
        }
        byte[] hash = new byte[digest.getDigestSize()];
        digest.doFinal(hash, 0);
        return hash;
    }
}
