package dev.signmill.formats;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.misc.MiscObjectIdentifiers;
import org.bouncycastle.asn1.misc.ScryptParams;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA224Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;

/** RFC 8018's PBES2, from a password's bytes. Bouncy Castle's takes only text, and none that is empty. */
final class Pbes2 {
    private static final Map<ASN1ObjectIdentifier, Integer> KEY_SIZES = Map.of(
            NISTObjectIdentifiers.id_aes128_CBC, 16,
            NISTObjectIdentifiers.id_aes192_CBC, 24,
            NISTObjectIdentifiers.id_aes256_CBC, 32,
            PKCSObjectIdentifiers.des_EDE3_CBC, 24);
    private static final Map<ASN1ObjectIdentifier, Supplier<Digest>> HASHES = Map.of(
            PKCSObjectIdentifiers.id_hmacWithSHA1, SHA1Digest::new,
            PKCSObjectIdentifiers.id_hmacWithSHA224, SHA224Digest::new,
            PKCSObjectIdentifiers.id_hmacWithSHA256, SHA256Digest::new,
            PKCSObjectIdentifiers.id_hmacWithSHA384, SHA384Digest::new,
            PKCSObjectIdentifiers.id_hmacWithSHA512, SHA512Digest::new);

    private final String algorithm;
    private final byte[] iv;
    private final UnaryOperator<byte[]> kdf;

    /** Refuses what it cannot do, or what would take too long, before any password is asked for. */
    Pbes2(PBES2Parameters parameters) {
        ASN1ObjectIdentifier cipher = parameters.getEncryptionScheme().getAlgorithm();
        Integer keySize = KEY_SIZES.get(cipher);
        if (keySize == null) {
            throw unsupportedCipher();
        }
        algorithm = cipher.equals(PKCSObjectIdentifiers.des_EDE3_CBC) ? "DESede" : "AES";
        iv = ASN1OctetString.getInstance(parameters.getEncryptionScheme().getParameters())
                .getOctets();
        kdf = kdf(parameters.getKeyDerivationFunc(), keySize);
    }

    static KeyFormatException unsupportedCipher() {
        return KeyFormatException.unsupported(
                "it is encrypted in a way that is not read; encrypt it anew with 'openssl pkcs8 -topk8'");
    }

    private static UnaryOperator<byte[]> kdf(KeyDerivationFunc function, int keySize) {
        if (function.getAlgorithm().equals(MiscObjectIdentifiers.id_scrypt)) {
            ScryptParams cost = ScryptParams.getInstance(function.getParameters());
            return Scrypt.deriver(
                    cost.getSalt(),
                    cost.getCostParameter(),
                    cost.getBlockSize(),
                    cost.getParallelizationParameter(),
                    keySize);
        }
        PBKDF2Params cost = PBKDF2Params.getInstance(function.getParameters());
        int rounds = WorkFactor.rounds(cost.getIterationCount());
        Supplier<Digest> hash = HASHES.get(cost.getPrf().getAlgorithm());
        if (hash == null) {
            throw unsupportedCipher();
        }
        return password -> Digests.pbkdf2(hash.get(), password, cost.getSalt(), rounds, keySize);
    }

    /** The mode is {@code Cipher}'s. */
    byte[] crypt(int mode, byte[] password, byte[] input) throws GeneralSecurityException {
        byte[] key = kdf.apply(password);
        try {
            Cipher cipher = Cipher.getInstance(algorithm + "/CBC/PKCS5Padding");
            cipher.init(mode, new SecretKeySpec(key, algorithm), new IvParameterSpec(iv));
            return cipher.doFinal(input);
        } finally {
            Arrays.fill(key, (byte) 0);
        }
    }
}
