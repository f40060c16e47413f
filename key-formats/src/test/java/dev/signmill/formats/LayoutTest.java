package dev.signmill.formats;

import static dev.signmill.formats.OneLineFormsTest.WIF;
import static dev.signmill.formats.OneLineFormsTest.XPRV;
import static dev.signmill.formats.OneLineFormsTest.base64;
import static dev.signmill.formats.Samples.HEX;
import static dev.signmill.formats.Samples.KEY;
import static dev.signmill.formats.Samples.read;
import static dev.signmill.formats.Samples.refusal;
import static dev.signmill.formats.Samples.secretOf;
import static dev.signmill.formats.Samples.utf8;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.KeyFormatException.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bitcoinj.crypto.MnemonicCode;
import org.junit.jupiter.api.Test;

/** Files of variables, and files of several keys. */
class LayoutTest {
    private static final String OTHER = "17".repeat(32);
    private static final SigningKey OTHER_KEY = SigningKey.fromHex(OTHER).orElseThrow();

    /** Nothing here is a key. */
    static final String SETTINGS = """
            # OLD_KEY=%s
            CHAIN_ID=1
            EMPTY=
            RPC_URL="https://node.example/v3/%s?a=b#c"
            ADDRESS=%s
            PUBLIC_KEY=%s
            NO_HASH=0x%s
            TOKEN=c%s
            NOTE='it is a good idea to keep this file safe'
            [section]
            """.formatted(
                    OTHER,
                    OTHER.substring(32),
                    Addresses.ethereum(KEY.publicKey()),
                    KEY.publicKey().toHex(),
                    "0".repeat(64),
                    "Zz".repeat(25));

    static final String DUMP = """
            # Wallet dump
            # extended private masterkey: %s

            %s 2024-01-05T09:00:00Z label=a%%20b # addr=x hdkeypath=m/0'/0'/1'
            0020%s 0 script=1 # addr=y
            %s 1970-01-01T00:00:01Z change=1 # addr=z

            # End of dump
            """.formatted(XPRV, WIF, HEX, KeyFiles.toUncompressedWif(OTHER_KEY, Network.MAIN));

    static final String ELECTRUM_CSV = "address,private_key\n%s,p2wpkh:%s\n%s,%s\n"
            .formatted(
                    Addresses.p2wpkh(KEY.publicKey(), Network.MAIN),
                    WIF,
                    Addresses.p2pkh(OTHER_KEY.publicKey(), Network.TEST),
                    KeyFiles.toWif(OTHER_KEY, Network.TEST));

    static final String ELECTRUM_JSON = ELECTRUM_CSV
            .lines()
            .skip(1)
            .map(row -> '"' + row.replace(",", "\": \"") + '"')
            .collect(Collectors.joining(",\n", "{\n", "\n}"));

    private static List<String> readAll(String text) {
        return KeyFiles.readAll(utf8(text), null).stream()
                .map(Samples::secretOf)
                .toList();
    }

    private static String pem(SigningKey key) {
        return "-----BEGIN PRIVATE KEY-----\n" + base64(PemWriting.pkcs8(key)) + "\n-----END PRIVATE KEY-----\n";
    }

    @Test
    void theOneVariableThatIsAKeyInAnySpelling() {
        for (String line : List.of(
                "K=%s",
                "export hot_wallet.key='%s'",
                "KEY = \"%s\" # it's \"hot\"",
                "  KEY=`%s`",
                "KEY: %s",
                "$env:KEY = \"%s\";",
                "set KEY=%s",
                "set \"KEY=%s\"",
                "1INCH_KEY=%s",
                "Private key: %s",
                "A=%1$s\nB=" + WIF)) {
            for (String form : OneLineFormsTest.all()) {
                assertThat(read(line.formatted(form))).isEqualTo(HEX);
                assertThat(readAll(SETTINGS + line.formatted(form) + "\nGAS=21000"))
                        .containsExactly(HEX);
            }
        }
        assertThat(Samples.savedForms(SETTINGS + "K=" + HEX + " # hot"))
                .allMatch(saved -> secretOf(KeyFiles.read(saved, null)).equals(HEX));
        assertThat(secretOf(KeyFiles.read(("# cl\u00e9\nK=" + HEX).getBytes(StandardCharsets.ISO_8859_1), null)))
                .isEqualTo(HEX);
        assertThat(read("K=\"" + pem(KEY) + "\"\n" + SETTINGS)).isEqualTo(HEX);
        assertThat(read(SETTINGS + "K=\"" + pem(KEY).replace("\n", "\\n") + "\""))
                .isEqualTo(HEX);
        for (String line : List.of("WORDS=%s", "WORDS=\"%s\"")) {
            ImportedKey key = KeyFiles.read(utf8(line.formatted(MnemonicTest.SENTENCE)), null);
            assertThat(((ImportedKey.Seed) key).bytes())
                    .isEqualTo(MnemonicCode.toSeed(List.of(MnemonicTest.SENTENCE.split(" ", -1)), ""));
        }
        assertThat(refusal(Reason.UNKNOWN_FORM, () -> read("A=1\nB=2"))).contains("none");
        assertThat(refusal(Reason.DAMAGED, () -> read("A=1\nB=" + WIF.substring(0, 50))))
                .contains("B on line 2", "checksum");
    }

    @Test
    void twoVariablesThatCouldBeKeysAreNamedUnlessOneIsExpected() {
        for (String rival : List.of(
                OTHER, OTHER.substring(1), "O" + OTHER.substring(1), base64(hex(OTHER)), XPRV, "zoo ".repeat(12))) {
            byte[] file = utf8("SALT=" + rival + "\nHOT=" + HEX);
            assertThat(refusal(Reason.AMBIGUOUS, () -> KeyFiles.readAll(file, null)))
                    .contains("SALT on line 1", "HOT on line 2");
            assertThat(secretOf(KeyFiles.readSingle(file, null, Addresses.tron(KEY.publicKey()))))
                    .isEqualTo(HEX);
        }
    }

    @Test
    void aKeyALineInOrder() {
        List<String> lines = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (String form : OneLineFormsTest.all()) {
            lines.addAll(List.of(form, "", "# a comment", "\"" + OTHER + "\", # another"));
            expected.addAll(List.of(HEX, OTHER));
            assertThat(readAll(form + "\n" + OTHER)).containsExactly(HEX, OTHER);
        }
        assertThat(readAll(String.join("\r\n", lines))).isEqualTo(expected);
        assertThat(readAll(DUMP)).containsExactly(HEX, OTHER);
        assertThat(readAll(pem(KEY) + pem(OTHER_KEY))).containsExactly(HEX, OTHER);
        assertThat(readAll("[\"0x" + HEX + "\",\"0x" + OTHER + "\"]")).containsExactly(HEX, OTHER);
        assertThat(refusal(Reason.UNKNOWN_FORM, () -> read(DUMP))).contains("2 private keys");
        assertThat(refusal(Reason.DAMAGED, () -> readAll(HEX + "\n\n" + OTHER.substring(1))))
                .startsWith("line 3: ");
        assertThat(refusal(Reason.UNKNOWN_FORM, () -> readAll(HEX + "\nwhat is this")))
                .startsWith("line 2: ");
    }

    @Test
    void aWalletsDescriptorsShareOneKey() {
        String listing = "{\n\"wallet_name\":\"w\",\"descriptors\":[{\"desc\":\"%s\"},{\"desc\":\"%s\"}]}"
                .formatted(
                        DescriptorChecksum.append("wpkh(" + XPRV + "/84h/0h/0h/0/*)"),
                        DescriptorChecksum.append("tr(" + XPRV + "/86h/0h/0h/1/*)"));
        ImportedKey.Extended key = (ImportedKey.Extended) KeyFiles.read(utf8(listing), null);
        assertThat(KeyFiles.toXprv(key.bytes(), Network.MAIN)).isEqualTo(XPRV);
    }

    @Test
    void twoLinesOfTwelveWordsAreOneMnemonicOrTwo() {
        String twelve = MnemonicTest.SENTENCE + "\n";
        List<String> seconds = IntStream.range(0, 2000)
                .mapToObj(i -> MnemonicCode.INSTANCE.toMnemonic(
                        ByteBuffer.allocate(16).putInt(i).array()))
                .map(words -> twelve + String.join(" ", words))
                .toList();
        String two = seconds.stream()
                .filter(text -> !Mnemonic.isSound(text))
                .findFirst()
                .orElseThrow();
        String either = seconds.stream().filter(Mnemonic::isSound).findFirst().orElseThrow();
        assertThat(KeyFiles.readAll(utf8(two), null)).hasSize(2);
        assertThat(KeyFiles.readAll(utf8(twelve + HEX), null)).hasSize(2);
        assertThat(refusal(Reason.UNSUPPORTED, () -> KeyFiles.readAll(utf8(two), utf8("pass"))))
                .contains("passphrase");
        assertThat(refusal(Reason.AMBIGUOUS, () -> KeyFiles.readAll(utf8(either), null)))
                .contains("24", "12");
        assertThat(KeyFiles.readAll(utf8("abandon ".repeat(12) + "\n" + "abandon ".repeat(11) + "art"), null))
                .hasSize(1);
    }

    @Test
    void electrumsExportedKeys() {
        for (String file : List.of(ELECTRUM_CSV, ELECTRUM_JSON)) {
            assertThat(readAll(file)).containsExactly(HEX, OTHER);
            refusal(Reason.DAMAGED, () -> readAll(file.replace(WIF, WIF.substring(0, 50))));
        }
        refusal(Reason.UNKNOWN_FORM, () -> readAll(OTHER + "," + WIF));
    }

    @Test
    void hexInGroupsOrWrappedIsOneKeyOnlyAtItsFullLength() {
        for (String text : List.of(
                HEX.substring(0, 60) + "\n" + HEX.substring(60),
                "# hot\n0x" + HEX.replaceAll("(.{8})", "$1 "),
                ("00" + HEX).replaceAll("(..)(?!$)", "$1:").replaceAll("(.{45})", "$1\n    "))) {
            assertThat(read(text)).isEqualTo(HEX);
        }
        refusal(Reason.DAMAGED, () -> readAll(HEX.substring(0, 60) + "\n" + HEX.substring(62)));
        refusal(Reason.DAMAGED, () -> readAll(HEX.substring(0, 63) + "\n1"));
    }
}
