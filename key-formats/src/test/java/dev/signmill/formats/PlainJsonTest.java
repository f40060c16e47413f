package dev.signmill.formats;

import static dev.signmill.formats.Samples.HEX;
import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.read;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.formats.KeyFormatException.Reason;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlainJsonTest {
    static final String ACCOUNT =
            "{\"address\":\"%s\",\"privateKey\":\"0x%s\"}".formatted(Addresses.ethereum(KEY.publicKey()), HEX);

    private static final String OTHER = "17".repeat(32);

    @Test
    void aFieldThatIsNamedAsAKeyHoldsAnyOneLineForm() {
        for (String name : List.of("privateKey", "private_key", "PRIVATE_KEY", "privkey", "secretKey", "wif", "desc")) {
            for (String form : OneLineFormsTest.all()) {
                String file = JsonKeys.JSON
                        .createObjectNode()
                        .put("hash", OTHER)
                        .put(name, form)
                        .toPrettyString();
                assertThat(read(file)).isEqualTo(HEX);
            }
        }
        assertThat(KeyFiles.readAll(utf8("[" + ACCOUNT + ",{\"privateKey\":\"" + OTHER + "\"}]"), null))
                .map(Samples::secretOf)
                .containsExactly(HEX, OTHER);
    }

    @Test
    void theSaltOfAnUnknownWalletIsNoKey() {
        refusal(Reason.UNKNOWN_FORM, () -> read("{\"data\":\"abc\",\"salt\":\"" + HEX + "\"}"));
    }

    @Test
    void whatSaysTwoThingsIsRefused() {
        assertThat(refusal(Reason.DAMAGED, () -> read(ACCOUNT.replace(HEX, OTHER))))
                .contains("address");
        assertThat(refusal(Reason.AMBIGUOUS, () -> read(ACCOUNT.replace("}", ",\"secretKey\":\"" + OTHER + "\"}"))))
                .contains("privateKey", "secretKey");
    }

    @Test
    void aMnemonicsPassphraseIsNotDropped() {
        String file = "{\"mnemonic\":\"" + MnemonicTest.SENTENCE + "\",\"%s\":\"%s\"}";
        assertThat(KeyFiles.read(utf8(file.formatted("passphrase", "")), null)).isInstanceOf(ImportedKey.Seed.class);
        for (String name : List.of("passphrase", "Password")) {
            assertThat(refusal(Reason.UNSUPPORTED, () -> read(file.formatted(name, "x"))))
                    .contains("passphrase");
        }
    }
}
