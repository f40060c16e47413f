package dev.signmill.formats;

import static dev.signmill.formats.JsonKeys.bytes;
import static dev.signmill.formats.JsonKeys.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.ImportedKey.Single;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** Ethereum's Web3 Secret Storage, version 3. */
final class V3Json {
    private static final HexFormat HEX = HexFormat.of();
    private static final int N = 1 << 18;
    private static final int R = 8;

    private V3Json() {}

    static ImportedKey read(JsonNode file, Passwords passwords) {
        JsonNode crypto = field(file, "crypto");
        if (!field(file, "version").asText().equals("3")
                || !field(crypto, "cipher").asText().equalsIgnoreCase("aes-128-ctr")) {
            throw KeyFormatException.unsupported("only Ethereum key files of version 3, with aes-128-ctr, are read");
        }
        byte[] ciphertext = bytes(crypto, "ciphertext", 1, 33);
        byte[] mac = bytes(crypto, "mac", 32, 32);
        // Some tools write the IV as a number, without its leading zeros.
        String ivDigits = JsonKeys.digits(field(crypto, "cipherparams"), "iv", 1, 32);
        byte[] iv = HEX.parseHex("0".repeat(32 - ivDigits.length()) + ivDigits);
        JsonNode address = field(file, "address");
        UnaryOperator<byte[]> kdf = kdf(crypto);

        Single key = Single.of(
                passwords.unlock(password -> {
                    byte[] derived = kdf.apply(password);
                    boolean opens = MessageDigest.isEqual(mac, mac(derived, ciphertext));
                    Optional<byte[]> secret = opens ? Optional.of(crypt(derived, iv, ciphertext)) : Optional.empty();
                    Arrays.fill(derived, (byte) 0);
                    return secret;
                }),
                false);
        // The MAC leaves the IV out, so only the address can show that the IV is damaged.
        boolean stated = address.isTextual() && !address.asText().isBlank();
        if (stated && !Addresses.matches(key.key().publicKey(), address.asText())) {
            key.wipe();
            throw KeyFormatException.damaged("the key in it does not have the address that it states");
        }
        return stated || ivDigits.length() == 32
                ? key
                : key.warning("its IV is short, and it states no address to confirm the key by; check the address");
    }

    private static UnaryOperator<byte[]> kdf(JsonNode crypto) {
        JsonNode parameters = field(crypto, "kdfparams");
        byte[] salt = bytes(parameters, "salt", 0, 1024);
        String name = field(crypto, "kdf").asText().toLowerCase(Locale.ROOT);
        // Only the first 32 bytes are used, and they do not depend on dklen.
        if (name.equals("scrypt")) {
            return Scrypt.deriver(salt, number(parameters, "n"), number(parameters, "r"), number(parameters, "p"), 32);
        }
        if (!name.equals("pbkdf2") || !field(parameters, "prf").asText().equalsIgnoreCase("hmac-sha256")) {
            throw KeyFormatException.unsupported("its kdf is neither scrypt nor PBKDF2 with hmac-sha256");
        }
        int rounds = WorkFactor.rounds(number(parameters, "c"));
        return password -> Digests.pbkdf2(new SHA256Digest(), password, salt, rounds, 32);
    }

    static String write(SigningKey key, byte[] password) {
        byte[] salt = Secrets.randomBytes(32);
        byte[] iv = Secrets.randomBytes(16);
        byte[] derived = Scrypt.derive(password, salt, N, R, 1, 32);
        byte[] ciphertext = Secrets.withBytes(key, secret -> crypt(derived, iv, secret));

        ObjectNode file = JsonKeys.JSON.createObjectNode();
        file.put("address", Addresses.ethereum(key.publicKey()).substring(2).toLowerCase(Locale.ROOT));
        ObjectNode crypto =
                file.putObject("crypto").put("cipher", "aes-128-ctr").put("ciphertext", HEX.formatHex(ciphertext));
        crypto.putObject("cipherparams").put("iv", HEX.formatHex(iv));
        crypto.put("kdf", "scrypt")
                .putObject("kdfparams")
                .put("dklen", 32)
                .put("n", N)
                .put("p", 1)
                .put("r", R)
                .put("salt", HEX.formatHex(salt));
        crypto.put("mac", HEX.formatHex(mac(derived, ciphertext)));
        Arrays.fill(derived, (byte) 0);
        return file.put("id", UUID.randomUUID().toString()).put("version", 3).toString();
    }

    private static byte[] mac(byte[] derived, byte[] ciphertext) {
        byte[] key = Arrays.copyOfRange(derived, 16, 32);
        byte[] mac = Digests.keccak256(key, ciphertext);
        Arrays.fill(key, (byte) 0);
        return mac;
    }

    private static byte[] crypt(byte[] derived, byte[] iv, byte[] input) {
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(derived, 0, 16, "AES"), new IvParameterSpec(iv));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks AES-CTR", e);
        }
    }

    private static BigInteger number(JsonNode object, String name) {
        String digits = field(object, name).asText();
        if (!digits.matches("[0-9]{1,40}")) {
            throw KeyFormatException.damaged("its kdf parameter " + name + " is missing, or not a whole number");
        }
        return new BigInteger(digits);
    }
}
