package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;

/**
 * Keys to and from the objects of JCA and Bouncy Castle. Theirs hold a secret as a {@code BigInteger}, which cannot be
 * wiped. A key on another curve throws {@link KeyFormatException}.
 */
public final class KeyObjects {
    private KeyObjects() {}

    /** The JDK holds secp256k1 keys but no longer signs with them; a provider such as Bouncy Castle does. */
    public static ECPrivateKey toJca(SigningKey key) {
        byte[] encoded = PemWriting.pkcs8(key);
        try {
            return (ECPrivateKey) KeyFactory.getInstance("EC").generatePrivate(new PKCS8EncodedKeySpec(encoded));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("no JCA provider here knows secp256k1", e);
        } finally {
            Arrays.fill(encoded, (byte) 0);
        }
    }

    /** The public key as a JCA object. */
    public static ECPublicKey toJca(NonZeroPoint publicKey) {
        try {
            return (ECPublicKey)
                    KeyFactory.getInstance("EC").generatePublic(new X509EncodedKeySpec(PemWriting.x509(publicKey)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("no JCA provider here knows secp256k1", e);
        }
    }

    /** A copy of any provider's key, if the provider lets it out. */
    public static SigningKey fromJca(PrivateKey key) {
        byte[] encoded = key.getEncoded();
        if (encoded == null) {
            throw KeyFormatException.unsupported("this key cannot be taken out of its provider");
        }
        // Providers hand out a copy, but that is not promised, so the array is not wiped here.
        return PemReading.orDamaged("encoding", () -> PemReading.fromPkcs8(PrivateKeyInfo.getInstance(encoded)))
                .key();
    }

    /** Any provider's public key. */
    public static NonZeroPoint fromJca(PublicKey key) {
        return PemReading.orDamaged(
                "encoding", () -> PublicKeys.of(SubjectPublicKeyInfo.getInstance(key.getEncoded())));
    }

    /** The key for Bouncy Castle's own API. */
    public static ECPrivateKeyParameters toBouncyCastle(SigningKey key) {
        return Secrets.withBytes(
                key, secret -> new ECPrivateKeyParameters(new BigInteger(1, secret), Secp256k1Parameters.DOMAIN));
    }

    /** The public key for Bouncy Castle's own API. */
    public static ECPublicKeyParameters toBouncyCastle(NonZeroPoint publicKey) {
        return new ECPublicKeyParameters(
                Secp256k1Parameters.DOMAIN.getCurve().decodePoint(publicKey.toUncompressed()),
                Secp256k1Parameters.DOMAIN);
    }

    /** A copy of the key. */
    public static SigningKey fromBouncyCastle(ECPrivateKeyParameters key) {
        Secp256k1Parameters.require(key.getParameters());
        return ImportedKey.Single.of(key.getD().toByteArray(), false).key();
    }

    /** The public key. */
    public static NonZeroPoint fromBouncyCastle(ECPublicKeyParameters key) {
        Secp256k1Parameters.require(key.getParameters());
        return NonZeroPoint.fromBytes(key.getQ().getEncoded(false)).orElseThrow();
    }
}
