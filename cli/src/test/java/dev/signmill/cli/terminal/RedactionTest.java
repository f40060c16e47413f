package dev.signmill.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.KeyObjects;
import dev.signmill.formats.Network;
import dev.signmill.keystore.ExtendedKey;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class RedactionTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final ExtendedKey HD = ExtendedKey.fromSeed(new byte[16]);
    private static final SigningKey KEY = HD.key();

    @Test
    void publicValuesAreShown() {
        for (String value : List.of(
                KEY.publicKey().toHex(),
                "0x" + HEX.formatHex(KEY.publicKey().toUncompressed()),
                Addresses.p2tr(KEY.publicKey(), Network.MAIN),
                Addresses.p2tr(KEY.publicKey(), Network.REGTEST),
                KeyFiles.toXpub(HD.toPublicBytes(), Network.MAIN),
                HEX.formatHex(Ecdsa.sign(KEY, new byte[32]).toDer()),
                "digest " + "ab".repeat(32),
                "{\"transactionId\":\"0x" + "ab".repeat(32) + "\",\"signature\":\"" + "ab".repeat(64) + "\"}",
                "0x02f86d" + "ab".repeat(109),
                "the payout was more than the limit for that day and was not sent")) {
            assertThat(Redaction.of("bad: " + value + ".")).isEqualTo("bad: " + value + ".");
        }
    }

    @Test
    void whatCouldBeASecretIsHidden() {
        for (String value : List.of(
                KEY.secret().toHex(),
                "0x02" + "a".repeat(62),
                "00" + KEY.secret().toHex(),
                "3044" + "02".repeat(62),
                Base64.getEncoder().encodeToString(KEY.secret().toBytes()),
                HEX.formatHex(KeyObjects.toJca(KEY).getEncoded()),
                HEX.formatHex(HD.toBytes()),
                KeyFiles.toWif(KEY, Network.MAIN),
                KeyFiles.toXprv(HD.toBytes(), Network.MAIN),
                "nsec1" + "q".repeat(58),
                "theme forest notable ".repeat(4).strip())) {
            assertThat(Redaction.of("bad: " + value + ".")).isEqualTo("bad: <hidden>.");
        }
    }
}
