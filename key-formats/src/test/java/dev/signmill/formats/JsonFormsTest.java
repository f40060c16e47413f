package dev.signmill.formats;

import static dev.signmill.formats.Samples.HEX;
import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.read;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.secretOf;
import static dev.signmill.formats.Samples.utf8;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.signmill.formats.KeyFormatException.Reason;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Hash;

/** JWK, presale wallets, and V3 files that are odd. They are made here with the JDK's ciphers and web3j's hash. */
class JsonFormsTest {
    private static final HexFormat DIGITS = HexFormat.of();
    private static final byte[] SEED = utf8("the seed of a presale wallet is text");

    static final String JWK = "{\"kty\":\"EC\",\"crv\":\"secp256k1\",\"d\":\"%s\",\"x\":\"%s\",\"y\":\"%s\"}"
            .formatted(
                    url(hex(HEX)),
                    url(KEY.publicKey().toXOnly()),
                    url(Arrays.copyOfRange(KEY.publicKey().toUncompressed(), 33, 65)));

    private static String url(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static byte[] pbkdf2(byte[] salt, int rounds, int length) throws Exception {
        return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                .generateSecret(new PBEKeySpec("pass".toCharArray(), salt, rounds, 8 * length))
                .getEncoded();
    }

    private static byte[] aes(String mode, byte[] key, byte[] iv, byte[] plain) throws Exception {
        Cipher cipher = Cipher.getInstance("AES/" + mode);
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, 0, 16, "AES"), new IvParameterSpec(iv));
        return cipher.doFinal(plain);
    }

    static String presale() throws Exception {
        byte[] iv = hex(HEX.substring(0, 32));
        return "{\"encseed\":\"%s%s\",\"ethaddr\":\"%s\",\"email\":\"a #1\"}"
                .formatted(
                        DIGITS.formatHex(iv),
                        DIGITS.formatHex(aes("CBC/PKCS5Padding", pbkdf2(utf8("pass"), 2000, 16), iv, SEED)),
                        Credentials.create(DIGITS.formatHex(Hash.sha3(SEED)))
                                .getAddress()
                                .substring(2));
    }

    /** The crypto field of a V3 file. */
    private static String crypto(String ivDigits) throws Exception {
        byte[] derived = pbkdf2(new byte[1], 2, 32);
        byte[] sealed = aes("CTR/NoPadding", derived, hex("0".repeat(32 - ivDigits.length()) + ivDigits), hex(HEX));
        return """
                {"cipher":"aes-128-ctr","cipherparams":{"iv":"%s"},"ciphertext":"%s","mac":"%s",\
                "kdf":"pbkdf2","kdfparams":{"c":2,"prf":"hmac-sha256","salt":"00"}}""".formatted(
                        ivDigits,
                        DIGITS.formatHex(sealed),
                        DIGITS.formatHex(Hash.sha3(hex(DIGITS.formatHex(derived, 16, 32) + DIGITS.formatHex(sealed)))));
    }

    private static ImportedKey open(String json) {
        return KeyFiles.read(utf8(json), utf8("pass"));
    }

    @Test
    void aJwkIsCheckedAgainstItsPublicKey() throws Exception {
        assertThat(read(JsonKeys.JSON.readTree(JWK).toPrettyString())).isEqualTo(HEX);
        assertThat(read("# mine\n```json\n" + JWK.replace(",", ", // and\n") + "\n```"))
                .isEqualTo(HEX);
        assertThat(read("{\"keys\":[" + JWK.replace("secp256k1", "P-256K") + "]}"))
                .isEqualTo(HEX);
        assertThat(refusal(Reason.UNSUPPORTED, () -> read(JWK.replace("secp256k1", "P-256"))))
                .contains("P-256");
        assertThat(refusal(Reason.UNSUPPORTED, () -> read(JWK.replace("\"d\"", "\"kid\""))))
                .contains("public key");
        for (String coordinate : List.of("x", "y")) {
            ObjectNode wrong = ((ObjectNode) JsonKeys.JSON.readTree(JWK)).put(coordinate, url(hex(HEX)));
            refusal(Reason.DAMAGED, () -> read(wrong.toString()));
        }
        refusal(Reason.DAMAGED, () -> read("{\"kty\":\"EC\",\"crv\":\"secp256k1\",\"d\":\"AQID\"}"));
    }

    @Test
    void aPublicKeyInAKmssAnswer() {
        String jwk = JWK.replace("\"d\"", "\"kid\"");
        for (String answer : List.of(
                jwk,
                "{\"key\":" + jwk.replace("secp256k1", "P-256K") + "}",
                "{\"PublicKey\":\"" + OneLineFormsTest.base64(PemWriting.x509(KEY.publicKey())) + "\"}",
                "{\"pem\":\"" + KeyFiles.toPublicPem(KEY.publicKey()).replace("\n", "\\n") + "\"}")) {
            assertThat(KeyFiles.readPublic(utf8(answer))).isEqualTo(KEY.publicKey());
        }
    }

    @Test
    void aPresaleWallet() throws Exception {
        String file = presale();
        assertThat(hex(secretOf(open(file)))).isEqualTo(Hash.sha3(SEED));
        refusal(Reason.PASSWORD_NEEDED, () -> read(file));
        refusal(Reason.WRONG_PASSWORD, () -> KeyFiles.read(utf8(file), new byte[0]));
        refusal(Reason.WRONG_PASSWORD, () -> open(file.replace("\"encseed\":\"0", "\"encseed\":\"1")));
        refusal(Reason.DAMAGED, () -> open(file.replace("\"encseed\":\"0c", "\"encseed\":\"")));
    }

    @Test
    void aShortIvIsPaddedOnTheLeft() throws Exception {
        String address = "\"address\":\"" + Addresses.ethereum(KEY.publicKey()) + "\",";
        for (int digits : List.of(31, 30, 28, 2)) {
            String rest = "\"version\":3,\"crypto\":" + crypto("a".repeat(digits)) + "}";
            assertThat(secretOf(open("{" + address + rest))).isEqualTo(HEX);
            assertThat(open("{" + address + rest).warnings()).isEmpty();
            assertThat(open("{" + rest).warnings()).singleElement().asString().contains("IV");
        }
    }

    @Test
    void aFileThatSaysTwoThingsIsRefused() throws Exception {
        String one = crypto("a".repeat(32));
        String another = crypto("b".repeat(32));
        String file = "{\"version\":3,\"crypto\":" + one + ",\"%s\":%s}";
        assertThat(refusal(Reason.AMBIGUOUS, () -> open(file.formatted("Crypto", another))))
                .contains("crypto", "Crypto");
        assertThat(refusal(Reason.AMBIGUOUS, () -> open(file.formatted("crypto", another))))
                .contains("crypto");
        assertThat(refusal(Reason.AMBIGUOUS, () -> open(file.formatted("encseed", "\"00\""))))
                .contains("crypto", "encseed");
        assertThat(refusal(
                        Reason.AMBIGUOUS,
                        () -> open(file.formatted("id", 1).replace("{\"iv\"", "{\"IV\":\"00\",\"iv\""))))
                .contains("IV", "iv");
        assertThat(secretOf(open(file.formatted("Crypto", one)))).isEqualTo(HEX);
    }

    @Test
    void aJwkIsRefusedForTheFieldAtFault() {
        assertThat(refusal(Reason.DAMAGED, () -> Samples.read(JWK.replace("\"EC\"", "\"OKP\""))))
                .contains("kty");
        assertThat(refusal(Reason.DAMAGED, () -> Samples.read(JWK.replace("\"crv\"", "\"use\""))))
                .contains("no crv");
    }
}
