package dev.signmill.formats;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.ImportedKey.Single;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.crypto.Cipher;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;

/** Private keys in SEC 1 and PKCS #8, as PEM or DER, plain or encrypted. */
final class PemReading {
    interface Step<T> {
        T run() throws IOException;
    }

    private interface Decryption {
        PrivateKeyInfo with(byte[] password) throws IOException, PKCSException, GeneralSecurityException;
    }

    private final Passwords passwords;

    PemReading(Passwords passwords) {
        this.passwords = passwords;
    }

    Single fromPem(String text) {
        if (text.contains("BEGIN OPENSSH") || text.contains("BEGIN PGP")) {
            throw KeyFormatException.unsupported("this is an OpenSSH or PGP key, which is not read");
        }
        String tidy = text.lines().map(String::strip).collect(Collectors.joining("\n"));
        return orDamaged("PEM", () -> {
            List<Object> blocks = new ArrayList<>();
            try (PEMParser parser = new PEMParser(new StringReader(tidy))) {
                for (Object block = parser.readObject(); block != null; block = parser.readObject()) {
                    blocks.add(block);
                }
            }
            return fromBlocks(blocks);
        });
    }

    private Single fromBlocks(List<Object> blocks) throws IOException {
        List<Step<PrivateKeyInfo>> keys = new ArrayList<>();
        for (Object block : blocks) {
            if (block instanceof PrivateKeyInfo plain) {
                keys.add(() -> plain);
            } else if (block instanceof PEMKeyPair pair) {
                keys.add(pair::getPrivateKeyInfo);
            } else if (block instanceof PKCS8EncryptedPrivateKeyInfo encrypted) {
                keys.add(() -> decrypt(encrypted));
            } else if (block instanceof PEMEncryptedKeyPair encrypted) {
                keys.add(() -> decrypt(encrypted));
            }
        }
        if (keys.size() == 1) {
            return fromPkcs8(keys.get(0).run());
        } else if (keys.size() > 1) {
            throw KeyFormatException.unsupported("it holds " + keys.size() + " private keys; give each its own file");
        } else if (blocks.stream().anyMatch(block -> block instanceof SubjectPublicKeyInfo)) {
            throw KeyFormatException.publicKey("a public key");
        } else if (blocks.stream().anyMatch(block -> block instanceof X509CertificateHolder)) {
            throw KeyFormatException.publicKey("a certificate");
        }
        throw KeyFormatException.damaged("its PEM holds no private key");
    }

    /** Whether the bytes are one sequence, of just the length that it states. */
    static boolean isDer(byte[] bytes) {
        if (bytes.length <= 34 || bytes[0] != 0x30) {
            return false;
        }
        return switch (bytes[1]) {
            case (byte) 0x81 -> (bytes[2] & 0xFF) == bytes.length - 3;
            case (byte) 0x82 -> ((bytes[2] & 0xFF) << 8 | (bytes[3] & 0xFF)) == bytes.length - 4;
            default -> bytes[1] == bytes.length - 2;
        };
    }

    /** The structures differ in the types of their first two members. */
    Single fromDer(byte[] der) {
        return orDamaged("DER", () -> {
            ASN1Sequence sequence = ASN1Sequence.getInstance(ASN1Primitive.fromByteArray(der));
            ASN1Encodable second = sequence.getObjectAt(1);
            if (second instanceof ASN1BitString) {
                throw KeyFormatException.publicKey("a public key");
            } else if (!(sequence.getObjectAt(0) instanceof ASN1Integer)) {
                if (!(second instanceof ASN1OctetString)) {
                    throw KeyFormatException.publicKey("a certificate");
                }
                return fromPkcs8(
                        decrypt(new PKCS8EncryptedPrivateKeyInfo(EncryptedPrivateKeyInfo.getInstance(sequence))));
            } else if (second instanceof ASN1OctetString) {
                ECPrivateKey key = ECPrivateKey.getInstance(sequence);
                Secp256k1Parameters.require(key.getParametersObject());
                return fromSec1(sequence);
            } else if (second instanceof ASN1Integer || sequence.getObjectAt(0).equals(new ASN1Integer(3))) {
                throw KeyFormatException.unsupported(
                        "this is an RSA or DSA key or a PKCS #12 file, not a secp256k1 key");
            }
            return fromPkcs8(PrivateKeyInfo.getInstance(sequence));
        });
    }

    static Single fromPkcs8(PrivateKeyInfo info) throws IOException {
        Secp256k1Parameters.require(info.getPrivateKeyAlgorithm());
        return fromSec1(ASN1Sequence.getInstance(info.parsePrivateKey()));
    }

    private static Single fromSec1(ASN1Sequence sequence) {
        Single key =
                Single.of(ASN1OctetString.getInstance(sequence.getObjectAt(1)).getOctets(), false);
        ASN1BitString stated = ECPrivateKey.getInstance(sequence).getPublicKey();
        if (stated != null && !statesKey(stated.getOctets(), key.key().publicKey())) {
            key.wipe();
            throw KeyFormatException.damaged("its private key does not give the public key beside it");
        }
        return key;
    }

    /** By x alone, which every point form starts with, the hybrid one too. */
    private static boolean statesKey(byte[] encoding, NonZeroPoint publicKey) {
        return encoding.length >= 33 && Arrays.equals(encoding, 1, 33, publicKey.toXOnly(), 0, 32);
    }

    private PrivateKeyInfo decrypt(PKCS8EncryptedPrivateKeyInfo encrypted) {
        AlgorithmIdentifier scheme = encrypted.getEncryptionAlgorithm();
        if (scheme.getAlgorithm().equals(PKCSObjectIdentifiers.id_PBES2)) {
            Pbes2 pbes2 = new Pbes2(PBES2Parameters.getInstance(scheme.getParameters()));
            return unlock(password -> PrivateKeyInfo.getInstance(
                    pbes2.crypt(Cipher.DECRYPT_MODE, password, encrypted.getEncryptedData())));
        }
        // The older schemes all have a salt and then a round count, and take the password as text.
        WorkFactor.rounds(ASN1Integer.getInstance(
                        ASN1Sequence.getInstance(scheme.getParameters()).getObjectAt(1))
                .getValue());
        JcePKCSPBEInputDecryptorProviderBuilder decryptors =
                new JcePKCSPBEInputDecryptorProviderBuilder().setProvider(new BouncyCastleProvider());
        return unlock(password -> encrypted.decryptPrivateKeyInfo(
                decryptors.build(new String(password, StandardCharsets.UTF_8).toCharArray())));
    }

    /** OpenSSL's own PEM encryption, for which Bouncy Castle takes each character as one byte. */
    private PrivateKeyInfo decrypt(PEMEncryptedKeyPair encrypted) {
        if (!encrypted.getDekAlgName().matches("(AES|DES|BF|RC2)-.*")) {
            throw Pbes2.unsupportedCipher();
        }
        return unlock(password -> encrypted
                .decryptKeyPair(
                        new BcPEMDecryptorProvider(new String(password, StandardCharsets.ISO_8859_1).toCharArray()))
                .getPrivateKeyInfo());
    }

    /** These ciphers have no MAC: a wrong password shows as bad padding, or as noise that fails to parse. */
    private PrivateKeyInfo unlock(Decryption decryption) {
        return passwords.unlock(password -> {
            try {
                return Optional.of(decryption.with(password));
            } catch (KeyFormatException e) {
                throw e;
            } catch (IOException | PKCSException | GeneralSecurityException | RuntimeException wrong) {
                return Optional.empty();
            }
        });
    }

    /** The ASN.1 parsers report a malformed structure by all sorts of exceptions, and recurse on a nested one. */
    static <T> T orDamaged(String form, Step<T> step) {
        try {
            return step.run();
        } catch (KeyFormatException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw KeyFormatException.damaged("its " + form + " is cut short or malformed");
        }
    }
}
