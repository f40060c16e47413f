package dev.signmill.formats;

import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.secretOf;
import static dev.signmill.formats.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Judges;
import dev.signmill.testing.Jvm;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PEM and DER, against the OpenSSL command. Without it these are skipped, or fail where CI is set. */
class OpenSslTest {
    private static final byte[] PASSWORD = utf8("p\u00e4ss w\u00f6rd");

    @TempDir
    Path folder;

    @BeforeEach
    void writeOurExport() throws Exception {
        Judges.onThePath("openssl");
        Files.write(folder.resolve("pw"), PASSWORD);
        Files.write(folder.resolve("key.der"), PemWriting.pkcs8(KEY));
    }

    private byte[] openssl(String arguments) throws Exception {
        Jvm.run(List.of(
                "sh",
                "-c",
                "cd \"$0\" && openssl pkey -inform der -in key.der -out key && { openssl " + arguments + "; } > out",
                folder.toString()));
        return Files.readAllBytes(folder.resolve("out"));
    }

    @Test
    void openSslReadsWhatWeExport() throws Exception {
        Files.writeString(folder.resolve("ours"), KeyFiles.toPkcs8Pem(KEY, PASSWORD));
        assertThat(openssl("pkey -in ours -passin file:pw -pubout"))
                .isEqualTo(utf8(KeyFiles.toPublicPem(KEY.publicKey()) + "\n"));
        assertThat(new String(openssl("ec -in ours -passin file:pw -text -noout"), StandardCharsets.US_ASCII)
                        .replaceAll("[\\s:]", ""))
                .contains(Samples.HEX);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ec -in key",
                "ec -in key -outform der",
                "ec -in key -no_public",
                "ec -in key -conv_form compressed",
                "ec -in key -param_enc explicit",
                "ec -in key -param_enc explicit -outform der",
                "ec -in key -param_enc explicit | openssl pkcs8 -topk8 -nocrypt",
                "ecparam -name secp256k1; openssl ec -in key",
                "pkey -in key -text",
                "pkcs8 -topk8 -in key -nocrypt",
                "pkcs8 -topk8 -in key -nocrypt -outform der",
                "ec -in key -aes256 -passout file:pw",
                "ec -in key -des3 -passout file:pw",
                "pkcs8 -topk8 -in key -passout file:pw",
                "pkcs8 -topk8 -in key -passout file:pw -outform der",
                "pkcs8 -topk8 -in key -passout file:pw -v2 des3 -v2prf hmacWithSHA1",
                "pkcs8 -topk8 -in key -passout file:pw -scrypt",
                "pkcs8 -topk8 -in key -passout file:pw -v1 PBE-SHA1-3DES"
            })
    void weReadWhatOpenSslWrites(String arguments) throws Exception {
        byte[] file = openssl(arguments);
        boolean der = arguments.contains("der");
        for (byte[] saved : der
                ? List.of(file)
                : Samples.savedForms(new String(file, StandardCharsets.US_ASCII).strip())
                        .subList(0, 4)) {
            assertThat(secretOf(KeyFiles.read(saved, PASSWORD))).isEqualTo(Samples.HEX);
        }
        if (arguments.contains("passout")) {
            refusal(Reason.WRONG_PASSWORD, () -> KeyFiles.read(file, utf8("wrong")));
            refusal(Reason.PASSWORD_NEEDED, () -> KeyFiles.read(file, null));
        }
        refusal(
                Reason.DAMAGED,
                () -> KeyFiles.read(
                        Arrays.copyOf(file, der ? file.length - 9 : Math.min(150, file.length - 20)), PASSWORD));
    }

    @ParameterizedTest
    @CsvSource({
        "ecparam -name prime256v1 -genkey, prime256v1",
        "ecparam -name secp384r1 -genkey -noout -outform der, secp384r1",
        "ecparam -name prime256v1 -genkey -param_enc explicit, 256",
        "genpkey -algorithm ed25519, ED25519",
        "genrsa 1024, RSA",
        "ec -in key -camellia256 -passout file:pw, encrypt it anew",
        "pkcs8 -topk8 -in key -v2 camellia256 -passout file:pw, encrypt it anew",
        "pkey -in key -pubout, public key",
        "pkey -in key -pubout -outform der, public key",
        "req -x509 -key key -subj /CN=x, certificate",
        "ec -in key; openssl ec -in key, 2 private keys"
    })
    void anythingElseIsRefusedByName(String arguments, String name) throws Exception {
        byte[] file = openssl(arguments);
        assertThat(refusal(Reason.UNSUPPORTED, () -> KeyFiles.read(file, null))).containsIgnoringCase(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ec -in key -pubout",
                "ec -in key -pubout -outform der",
                "ec -in key -pubout -conv_form compressed",
                "ec -in key -pubout -conv_form hybrid",
                "ec -in key -pubout -param_enc explicit",
                "ec -in key -pubout -outform der | openssl base64",
                "req -x509 -key key -subj /CN=x"
            })
    void weReadItsPublicKeys(String arguments) throws Exception {
        assertThat(KeyFiles.readPublic(openssl(arguments))).isEqualTo(KEY.publicKey());
    }

    @Test
    void noOtherKeyIsTakenForAPublicKey() throws Exception {
        byte[] other = openssl("ecparam -name prime256v1 -genkey | openssl ec -pubout");
        assertThat(refusal(Reason.UNSUPPORTED, () -> KeyFiles.readPublic(other)))
                .contains("prime256v1");
        for (byte[] secret : List.of(openssl("ec -in key"), openssl("ec -in key -outform der"), utf8(Samples.HEX))) {
            refusal(Reason.UNKNOWN_FORM, () -> KeyFiles.readPublic(secret));
        }
        String two = KeyFiles.toPublicPem(KEY.publicKey()) + "\n"
                + KeyFiles.toPublicPem(KEY.publicKey().negate());
        refusal(Reason.AMBIGUOUS, () -> KeyFiles.readPublic(utf8(two)));
    }

    @Test
    void aPasswordIsItsBytesEvenIfThereAreNoneOrTheyAreNotText() throws Exception {
        assertThat(secretOf(KeyFiles.read(openssl("pkcs8 -topk8 -in key -passout pass:"), new byte[0])))
                .isEqualTo(Samples.HEX);
        byte[] latin1 = {'p', (byte) 0xE4};
        Files.write(folder.resolve("pw"), latin1);
        assertThat(secretOf(KeyFiles.read(openssl("pkcs8 -topk8 -in key -passout file:pw"), latin1)))
                .isEqualTo(Samples.HEX);
    }

    @Test
    void aChangedSecretNoLongerFitsItsPublicKey() throws Exception {
        byte[] der = openssl("ec -in key -outform der");
        der[20] ^= 1;
        assertThat(refusal(Reason.DAMAGED, () -> KeyFiles.read(der, null))).contains("public key beside it");
    }
}
