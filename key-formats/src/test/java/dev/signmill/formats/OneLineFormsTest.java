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

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.internal.encoding.Bech32;
import dev.signmill.formats.KeyFormatException.Reason;
import dev.signmill.testing.Seeds;
import dev.signmill.testing.Vectors;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Quotes, base64, Electrum's prefixes, nsec, BIP-38 and descriptors. */
class OneLineFormsTest {
    static final String WIF = KeyFiles.toWif(KEY, Network.MAIN);
    static final String NSEC = Bech32.BECH32.encode("nsec", Bech32.toDigits(hex(HEX)));
    static final String XPRV = xprv(HEX);

    static String xprv(String secret) {
        return KeyFiles.toXprv(hex("00".repeat(42) + secret), Network.MAIN);
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    static List<String> all() {
        return List.of(
                HEX,
                "0x" + HEX,
                HexFormat.of().formatHex(PemWriting.pkcs8(KEY)),
                base64(hex(HEX)),
                base64(PemWriting.pkcs8(KEY)),
                base64(utf8("0x" + HEX + "\n")),
                WIF,
                "p2pkh:" + WIF,
                "p2wpkh:" + WIF,
                "p2wpkh-p2sh:" + WIF,
                "p2wsh-p2sh:" + KeyFiles.toWif(KEY, Network.TEST),
                NSEC,
                NSEC.toUpperCase(Locale.ROOT),
                "nostr:" + NSEC,
                DescriptorChecksum.append("sh(wpkh([d34db33f/49'/0'/0'/0/0]" + WIF + "))"),
                JsonFormsTest.JWK);
    }

    @Test
    void everyFormBareOrQuotedInEveryWayItIsSaved() {
        for (String form : all()) {
            assertThat(read("\u201C" + form + "\u201D")).isEqualTo(HEX);
            for (String around : List.of("%s", "\"%s\"", "'%s',", "`%s`", "# mine\n```\n%s\n```\n// end")) {
                assertThat(Samples.savedForms(around.formatted(form)))
                        .as(around.formatted(form))
                        .allMatch(saved -> secretOf(KeyFiles.read(saved, null)).equals(HEX));
            }
        }
        assertThat(read(Base64.getMimeEncoder().encodeToString(PemWriting.pkcs8(KEY))))
                .isEqualTo(HEX);
    }

    @Test
    void anyKeyInBase64IsReadOrElseConfirmedByItsAddress() {
        SplittableRandom random = Seeds.random(38);
        for (int i = 0; i < 500; i++) {
            byte[] secret = new byte[32];
            random.nextBytes(secret);
            if (i % 5 == 0) {
                // In base64 this begins as a comment does.
                System.arraycopy(hex("fff0"), 0, secret, 0, 2);
            }
            assertThat(hex(read(base64(secret)))).isEqualTo(secret);
            String bare = Base64.getUrlEncoder().withoutPadding().encodeToString(secret);
            if (bare.matches(".*[-_0OIl].*")) {
                assertThat(hex(read(bare))).isEqualTo(secret);
            } else {
                assertThat(refusal(Reason.AMBIGUOUS, () -> read(bare))).contains("base64", "Base58");
                String expected =
                        SigningKey.fromBytes(secret).orElseThrow().publicKey().toHex();
                assertThat(hex(secretOf(KeyFiles.readSingle(utf8(bare), null, expected))))
                        .isEqualTo(secret);
            }
        }
        refusal(Reason.AMBIGUOUS, () -> read("z".repeat(42) + "w"));
        refusal(Reason.AMBIGUOUS, () -> read(base64(utf8("a password of thirty-two letters"))));
        assertThat(refusal(Reason.UNSUPPORTED, () -> read(base64(KEY.publicKey().toBytes()))))
                .contains("public key");
    }

    @Test
    void nip19() {
        JsonNode vectors = Vectors.json("nip-19/vectors.json");
        assertThat(read(vectors.at("/nsec/bech32").asText()))
                .isEqualTo(vectors.at("/nsec/hex").asText());
        assertThat(refusal(
                        Reason.UNSUPPORTED,
                        () -> read(vectors.at("/npub/bech32").asText())))
                .contains("public key");
        refusal(Reason.DAMAGED, () -> read(NSEC.substring(0, 62)));
        refusal(Reason.DAMAGED, () -> read(Bech32.BECH32M.encode("nsec", Bech32.toDigits(hex(HEX)))));
        refusal(Reason.DAMAGED, () -> read(Bech32.BECH32.encode("nsec", Bech32.toDigits(hex(HEX.substring(2))))));
    }

    /** Each takes a third of a second, so one of each mode: NFC, compressed, multiplied, and that with a lot number. */
    @Test
    void bip38() {
        List<JsonNode> vectors = cases(Vectors.json("bip-0038/vectors.json"), 9);
        IntStream.of(2, 3, 5, 8).mapToObj(vectors::get).forEach(c -> {
            ImportedKey.Single key = (ImportedKey.Single) KeyFiles.read(
                    utf8(c.get("encrypted").asText()), utf8(c.get("passphrase").asText()));
            assertThat(
                            key.isUncompressed()
                                    ? KeyFiles.toUncompressedWif(key.key(), Network.MAIN)
                                    : KeyFiles.toWif(key.key(), Network.MAIN))
                    .isEqualTo(c.get("wif").asText());
        });
        String encrypted = vectors.get(0).get("encrypted").asText();
        refusal(Reason.PASSWORD_NEEDED, () -> read(encrypted));
        refusal(Reason.WRONG_PASSWORD, () -> KeyFiles.read(utf8(encrypted), utf8("wrong")));
        refusal(Reason.DAMAGED, () -> read(encrypted.substring(0, 57)));
    }

    @Test
    void theOnePrivateKeyOfADescriptor() {
        String other = KeyFiles.toXpub(hex("00".repeat(41) + KEY.publicKey().toHex()), Network.MAIN);
        for (String shape : List.of(
                "pkh(%s/44h/0h/0h/0/*)",
                "sh(wpkh([d34db33f/49'/0'/0']%s/<0;1>/*))",
                "tr(%s/0/*)",
                "combo(%s)",
                "wsh(pk(%s/1'/*'))",
                "[d34db33f/84h/0h/0h]%s/0/*",
                "wsh(sortedmulti(2,%s/0/*," + other + "/0/*))")) {
            for (String text : List.of(shape.formatted(XPRV), DescriptorChecksum.append(shape.formatted(XPRV)))) {
                ImportedKey.Extended key = (ImportedKey.Extended) KeyFiles.read(utf8(text), null);
                assertThat(KeyFiles.toXprv(key.bytes(), Network.MAIN)).isEqualTo(XPRV);
                assertThat(key.warnings()).hasSize(shape.contains("multi") ? 1 : 0);
            }
        }
        String sound = DescriptorChecksum.append("wpkh(" + XPRV + "/0/*)");
        assertThat(refusal(Reason.DAMAGED, () -> read(sound.replace("/0/", "/1/"))))
                .contains("checksum");
        refusal(Reason.DAMAGED, () -> read("wpkh(" + XPRV));
        refusal(Reason.AMBIGUOUS, () -> read("wsh(multi(1," + XPRV + "," + WIF + "))"));
        refusal(Reason.UNSUPPORTED, () -> read("wpkh(" + other + "/0/*)"));
        refusal(Reason.UNSUPPORTED, () -> read("tr(" + HEX + ")"));
    }
}
