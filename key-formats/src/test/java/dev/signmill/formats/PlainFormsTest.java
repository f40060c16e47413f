package dev.signmill.formats;

import static dev.signmill.formats.Samples.HEX;
import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.read;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.secretOf;
import static dev.signmill.formats.Samples.utf8;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Seeds;
import dev.signmill.testing.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.bitcoinj.base.Base58;
import org.junit.jupiter.api.Test;

/** Hex, raw bytes, WIF and extended keys. */
class PlainFormsTest {
    private static final String N = "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141";

    @Test
    void hexAndWifInEveryWayTheyAreSaved() {
        String upper = HEX.toUpperCase(Locale.ROOT);
        for (String text : List.of(HEX, "0x" + HEX, "0X" + upper, "00" + HEX, KeyFiles.toWif(KEY, Network.TEST))) {
            assertThat(Samples.savedForms(text))
                    .allMatch(saved -> secretOf(KeyFiles.read(saved, null)).equals(HEX));
        }
    }

    @Test
    void rawKeysAreNeverTakenForSomethingElse() {
        SplittableRandom random = Seeds.random(23);
        byte[][] starts = {
            {}, {0}, {0x30, 0x1e}, {'{'}, {-1, -2}, {-2, -1}, {-17, -69, -65}, {7, 0}, {' ', '\n'}, new byte[31]
        };
        for (int i = 0; i < 3_000; i++) {
            byte[] raw = new byte[32];
            random.nextBytes(raw);
            raw[31] |= 1;
            System.arraycopy(starts[i % starts.length], 0, raw, 0, starts[i % starts.length].length);
            assertThat(hex(secretOf(KeyFiles.read(raw, null)))).isEqualTo(raw);
        }
    }

    @Test
    void thirtyTwoBytesOfTextAreAKeyOnlyIfThatIsExpected() {
        byte[] content = utf8("F".repeat(32));
        assertThat(refusal(Reason.DAMAGED, () -> KeyFiles.read(content, null))).contains("32 hex digits");
        refusal(Reason.UNKNOWN_FORM, () -> read("this is not a key, but 32 bytes\n"));
        String address =
                Addresses.ethereum(SigningKey.fromBytes(content).orElseThrow().publicKey());
        assertThat(secretOf(KeyFiles.readSingle(content, null, address))).isEqualTo("46".repeat(32));
    }

    @Test
    void shortHexIsPaddedOnlyToAnExpectedKey() {
        byte[] dropped = utf8(HEX.substring(1));
        assertThat(refusal(Reason.DAMAGED, () -> KeyFiles.read(dropped, null)))
                .contains("63 hex digits", "dropped", "cut");
        for (String expected : List.of(
                Addresses.ethereum(KEY.publicKey()).toLowerCase(Locale.ROOT),
                Addresses.p2pkhUncompressed(KEY.publicKey(), Network.MAIN),
                Addresses.p2wpkh(KEY.publicKey(), Network.TEST),
                Addresses.p2tr(KEY.publicKey(), Network.MAIN).toUpperCase(Locale.ROOT),
                "0x" + KEY.publicKey().toHex())) {
            ImportedKey.Single key = KeyFiles.readSingle(dropped, null, expected);
            assertThat(secretOf(key)).isEqualTo(HEX);
            assertThat(key.isUncompressed()).isEqualTo(expected.startsWith("1"));
            refusal(Reason.NOT_EXPECTED, () -> KeyFiles.readSingle(utf8(HEX.substring(0, 63)), null, expected));
            refusal(Reason.NOT_EXPECTED, () -> KeyFiles.readSingle(utf8("1".repeat(64)), null, expected));
        }
    }

    @Test
    void numbersOutOfRangeAreNeverReduced() {
        for (String hex : List.of("0".repeat(64), N, "f".repeat(64))) {
            assertThat(refusal(Reason.DAMAGED, () -> read(hex))).contains("group order");
            refusal(Reason.DAMAGED, () -> KeyFiles.read(hex(hex), null));
        }
        refusal(Reason.DAMAGED, () -> read("01" + HEX));
    }

    @Test
    void whatIsNotAKeyIsNamed() {
        assertThat(refusal(Reason.UNSUPPORTED, () -> read(KEY.publicKey().toHex())))
                .contains("public key");
        assertThat(refusal(Reason.DAMAGED, () -> read(HEX.replace("fca", "fOa"))))
                .contains("not a hex digit");
        assertThat(refusal(Reason.UNKNOWN_FORM, () -> read(" \n"))).contains("empty");
        refusal(Reason.UNKNOWN_FORM, () -> read(""));
        refusal(Reason.UNKNOWN_FORM, () -> read(HEX + "\n" + HEX));
        refusal(Reason.UNKNOWN_FORM, () -> KeyFiles.read(new byte[] {1, -1, 3}, null));
        byte[] large = new byte[KeyFiles.MAX_BYTES + 1];
        refusal(Reason.UNSUPPORTED, () -> KeyFiles.read(large, null));
        refusal(Reason.UNSUPPORTED, () -> KeyFiles.readAll(large, null));
        refusal(Reason.UNSUPPORTED, () -> KeyFiles.readSingle(large, null, ""));
        refusal(Reason.UNSUPPORTED, () -> KeyFiles.readPublic(large));
        String wif = KeyFiles.toWif(KEY, Network.MAIN);
        assertThat(refusal(Reason.DAMAGED, () -> read(wif.substring(0, 50)))).contains("checksum");
        assertThat(KeyFiles.read(utf8(wif), null)).hasToString("Single[redacted]");
    }

    @Test
    @SuppressWarnings("deprecation")
    void bitcoinCoresKeys() {
        List<JsonNode> keys = cases(Vectors.json("bitcoin-key-io/key_io_valid.json"), 70).stream()
                .filter(c -> c.get(2).get("isPrivkey").asBoolean())
                .toList();
        assertThat(keys).hasSize(16).allSatisfy(c -> {
            ImportedKey.Single key =
                    (ImportedKey.Single) KeyFiles.read(utf8(c.get(0).asText()), null);
            assertThat(secretOf(key)).isEqualTo(c.get(1).asText());
            assertThat(key.isUncompressed())
                    .isNotEqualTo(c.get(2).get("isCompressed").asBoolean());
            assertThat(KeyFiles.toWif(key.key(), AddressesTest.network(c), key.isUncompressed()))
                    .isEqualTo(c.get(0).asText());
        });
        for (JsonNode c : cases(Vectors.json("bitcoin-key-io/key_io_invalid.json"), 70)) {
            assertThrows(
                    KeyFormatException.class, () -> KeyFiles.read(utf8(c.get(0).asText()), null), c.toString());
        }
    }

    @Test
    void bip32sExtendedKeys() {
        for (JsonNode vector : cases(Vectors.json("bip-0032/vectors.json").get("valid"), 4)) {
            for (JsonNode chain : vector.get("chains")) {
                String xprv = chain.get("xprv").asText();
                String xpub = chain.get("xpub").asText();
                byte[] secret = extended(xprv);
                assertThat(KeyFiles.toXprv(secret, Network.MAIN)).isEqualTo(xprv);
                assertThat(extended(KeyFiles.toXprv(secret, Network.TEST))).isEqualTo(secret);
                assertThat(KeyFiles.toXpub(Arrays.copyOfRange(Base58.decodeChecked(xpub), 4, 78), Network.MAIN))
                        .isEqualTo(xpub);
                assertThat(refusal(Reason.UNSUPPORTED, () -> extended(xpub))).contains("public key");
                assertThatIllegalArgumentException().isThrownBy(() -> KeyFiles.toXpub(secret, Network.MAIN));
            }
        }
        for (JsonNode c : cases(Vectors.json("bip-0032/vectors.json").get("invalid"), 16)) {
            assertThrows(KeyFormatException.class, () -> extended(c.get("key").asText()), c.toString());
        }
    }

    @Test
    void otherVersionsOfAnExtendedKeyAreTheSameKey() {
        byte[] body = Arrays.copyOf(new byte[42], 74);
        System.arraycopy(hex(HEX), 0, body, 42, 32);
        List.of("049d7878:yprv", "04b2430c:zprv", "04358394:tprv", "044a4e28:uprv", "045f18bc:vprv")
                .forEach(version -> {
                    String text = Base58Keys.toExtended(Integer.parseInt(version.substring(0, 8), 16), body, true);
                    assertThat(text).startsWith(version.substring(9));
                    assertThat(extended(text)).isEqualTo(body);
                });
    }

    private static byte[] extended(String text) {
        return ((ImportedKey.Extended) KeyFiles.read(utf8(text), null)).bytes();
    }

    @Test
    void anHdKeyIsNeverTakenAsTheExpectedOneNorGivenOutAsZerosOnceWiped() {
        byte[] mnemonic = utf8("abandon ".repeat(11) + "about");
        refusal(Reason.NOT_SINGLE, () -> KeyFiles.readSingle(mnemonic, null, "0x" + "11".repeat(20)));
        ImportedKey.Seed seed = (ImportedKey.Seed) KeyFiles.read(mnemonic, null);
        ImportedKey.Extended extended = new ImportedKey.Extended(new byte[74]);
        seed.wipe();
        extended.wipe();
        assertThrows(IllegalStateException.class, seed::bytes);
        assertThrows(IllegalStateException.class, extended::bytes);
    }
}
