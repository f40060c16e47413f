package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Cipher;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.EncryptionScheme;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** Keys in PKCS #8 and X.509 form. */
final class PemWriting {
    private static final int ROUNDS = 600_000;

    private PemWriting() {}

    static String publicKey(NonZeroPoint publicKey) {
        return pem("PUBLIC KEY", x509(publicKey));
    }

    static byte[] x509(NonZeroPoint publicKey) {
        return der(new SubjectPublicKeyInfo(Secp256k1Parameters.ALGORITHM, publicKey.toUncompressed()));
    }

    /** Not encrypted; for the caller to wipe. */
    static byte[] pkcs8(SigningKey key) {
        return Secrets.withBytes(key, secret -> {
            DERSequence sec1 = new DERSequence(new ASN1Encodable[] {
                new ASN1Integer(1),
                new DEROctetString(secret),
                new DERTaggedObject(true, 1, new DERBitString(key.publicKey().toUncompressed()))
            });
            try {
                return der(new PrivateKeyInfo(Secp256k1Parameters.ALGORITHM, sec1));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    static String encryptedPrivateKey(SigningKey key, byte[] password) {
        byte[] salt = Secrets.randomBytes(16);
        byte[] iv = Secrets.randomBytes(16);
        AlgorithmIdentifier prf = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_hmacWithSHA256, DERNull.INSTANCE);
        PBES2Parameters parameters = new PBES2Parameters(
                new KeyDerivationFunc(PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(salt, ROUNDS, prf)),
                new EncryptionScheme(NISTObjectIdentifiers.id_aes256_CBC, new DEROctetString(iv)));
        byte[] plain = pkcs8(key);
        try {
            byte[] encrypted = new Pbes2(parameters).crypt(Cipher.ENCRYPT_MODE, password, plain);
            AlgorithmIdentifier scheme = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_PBES2, parameters);
            return pem("ENCRYPTED PRIVATE KEY", der(new EncryptedPrivateKeyInfo(scheme, encrypted)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has AES-CBC", e);
        } finally {
            Arrays.fill(plain, (byte) 0);
        }
    }

    private static byte[] der(ASN1Object object) {
        try {
            return object.getEncoded(ASN1Encoding.DER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String pem(String label, byte[] der) {
        String body = Base64.getMimeEncoder(64, "\n".getBytes(StandardCharsets.US_ASCII))
                .encodeToString(der);
        return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----";
    }
}
