package dev.signmill.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.ImportedKey.Single;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Optional;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** A wallet of Ethereum's 2014 presale. Its key is the Keccak-256 of an encrypted seed. */
final class PresaleWallet {
    private static final int BLOCK = 16;
    private static final int ROUNDS = 2000;

    private PresaleWallet() {}

    static Single read(JsonNode file, Passwords passwords) {
        byte[] sealed = JsonKeys.bytes(file, "encseed", 2 * BLOCK, 1 << 16);
        String address = JsonKeys.digits(file, "ethaddr", 40, 40);
        if (sealed.length % BLOCK != 0) {
            throw KeyFormatException.damaged("its encseed is cut short");
        }
        // There is no MAC: a wrong password shows as bad padding, or else as another address.
        return passwords.unlock(password -> decrypt(sealed, password).flatMap(seed -> {
            Single key = Single.of(Digests.keccak256(seed), false);
            Arrays.fill(seed, (byte) 0);
            if (Addresses.matches(key.key().publicKey(), address)) {
                return Optional.of(key);
            }
            key.wipe();
            return Optional.empty();
        }));
    }

    private static Optional<byte[]> decrypt(byte[] sealed, byte[] password) {
        byte[] derived = Digests.pbkdf2(new SHA256Digest(), password, password, ROUNDS, BLOCK);
        try {
            Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(derived, "AES"), new IvParameterSpec(sealed, 0, BLOCK));
            return Optional.of(cipher.doFinal(sealed, BLOCK, sealed.length - BLOCK));
        } catch (BadPaddingException wrongPassword) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks AES-CBC", e);
        } finally {
            Arrays.fill(derived, (byte) 0);
        }
    }
}
