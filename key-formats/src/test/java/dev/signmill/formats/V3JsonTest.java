package dev.signmill.formats;

import static dev.signmill.formats.Samples.HEX;
import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.secretOf;
import static dev.signmill.formats.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Wallet;
import org.web3j.crypto.WalletFile;

class V3JsonTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Written by web3j, at a low cost. */
    static String file(String password) throws Exception {
        return JSON.writeValueAsString(Wallet.create(password, ECKeyPair.create(new BigInteger(HEX, 16)), 4, 2));
    }

    private static String open(String json, String password) {
        return secretOf(KeyFiles.read(utf8(json), utf8(password)));
    }

    @Test
    void theVectors() {
        for (String name : List.of("basic_tests", "v3_test_vector")) {
            assertThat(Vectors.json("web3-secret-storage/" + name + ".json").valueStream())
                    .hasSizeBetween(4, 5)
                    .allSatisfy(c -> assertThat(open(
                                    c.get("json").toString(), c.get("password").asText()))
                            .isEqualTo("%064x"
                                    .formatted(new BigInteger(c.get("priv").asText(), 16))));
        }
        JsonNode light = Vectors.json("web3-secret-storage/very-light-scrypt.json");
        ImportedKey.Single key = (ImportedKey.Single) KeyFiles.read(utf8(light.toString()), new byte[0]);
        assertThat(Addresses.ethereum(key.key().publicKey()))
                .isEqualToIgnoringCase("0x" + light.get("address").asText());
    }

    @Test
    void web3jReadsOursAndWeReadItsInEveryWayItIsSaved() throws Exception {
        WalletFile ours = JSON.readValue(KeyFiles.toV3Json(KEY, utf8("p\u00e4ss")), WalletFile.class);
        assertThat(Wallet.decrypt("p\u00e4ss", ours).getPrivateKey()).isEqualTo(new BigInteger(HEX, 16));
        String theirs =
                JSON.readTree(file("pass").replace("\"crypto\"", "\"Crypto\"")).toPrettyString();
        assertThat(Samples.savedForms(theirs))
                .allMatch(saved -> secretOf(KeyFiles.read(saved, utf8("pass"))).equals(HEX));
    }

    @Test
    void aPasswordIsTriedAsTypedThenComposedThenDecomposed() throws Exception {
        String typed = "\ufb01ance\u0301\u00e9";
        for (String written : List.of(typed, "fianc\u00e9\u00e9", "fiance\u0301e\u0301")) {
            assertThat(open(file(written), typed)).isEqualTo(HEX);
        }
    }

    @Test
    void aWrongPasswordADamagedFileAndAnUnknownFormAreToldApart() throws Exception {
        String file = file("pass");
        refusal(Reason.UNSUPPORTED, () -> open(file + "\n" + file, "pass"));
        refusal(Reason.WRONG_PASSWORD, () -> open(file, "pass "));
        refusal(Reason.PASSWORD_NEEDED, () -> KeyFiles.read(utf8(file), null));
        refusal(Reason.DAMAGED, () -> open(file.substring(0, 200), "pass"));
        refusal(Reason.DAMAGED, () -> open(file.replace("\"mac\":\"", "\"mac\":\"00"), "pass"));
        assertThat(refusal(
                        Reason.DAMAGED,
                        () -> open(file.replaceFirst("\"iv\":\"\\w+", "\"iv\":\"" + "0".repeat(32)), "pass")))
                .contains("address");
        refusal(Reason.UNKNOWN_FORM, () -> open("{\"key\":\"" + HEX + "\"}", "pass"));
        refusal(Reason.UNSUPPORTED, () -> open(file.replace("\"version\":3", "\"version\":4"), "pass"));
    }

    @Test
    void anAbsurdWorkFactorIsRefusedBeforeAPasswordIsAskedFor() throws Exception {
        String file = file("pass");
        for (String costly : List.of(
                file.replace("\"n\":4", "\"n\":1073741824"),
                file.replace("\"n\":4", "\"n\":18446744073709551616"),
                file.replace("\"p\":2", "\"p\":1000000"),
                file.replace("\"kdf\":\"scrypt\"", "\"kdf\":\"pbkdf2\"")
                        .replace("\"n\":4", "\"prf\":\"hmac-sha256\",\"c\":2000000000"))) {
            assertThat(refusal(Reason.UNSUPPORTED, () -> KeyFiles.read(utf8(costly), null)))
                    .containsPattern("limits?.*\\d,\\d");
        }
    }
}
