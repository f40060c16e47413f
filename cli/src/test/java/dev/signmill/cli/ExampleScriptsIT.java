package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Hash;
import fr.acinq.secp256k1.Secp256k1;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The scripts in examples/, through the packaged command. */
class ExampleScriptsIT extends CommandCase {
    private static final HexFormat HEX = HexFormat.of();

    @BeforeEach
    void quickly() {
        withoutC2();
    }

    private Run example(String name, String arguments) throws Exception {
        return signmill("run '" + ROOT.resolve("examples/" + name + ".signmill.kts") + "' " + arguments);
    }

    @Test
    void payoutSignsExactAmountsOrNothing() throws Exception {
        givenAStore();
        assertThat(example("payout", "").expect(0).lines()).hasSize(4);

        List<String> rows = example("payout", "'" + ROOT.resolve("examples/withdrawals.csv") + "' hot")
                .expect(0)
                .lines()
                .skip(1)
                .toList();
        assertThat(rows)
                .extracting(row -> row.split(",", -1)[3])
                .containsExactly("100000000000000000", "1234567123456789012345678", "1", "250000500000");
        for (String row : rows) {
            int last = row.lastIndexOf(',');
            byte[] digest =
                    Hash.SHA256.digest(("withdrawal," + row.substring(0, last)).getBytes(StandardCharsets.UTF_8));
            assertThat(HEX.parseHex(row.substring(last + 1)))
                    .isEqualTo(Secp256k1.get().sign(digest, HEX.parseHex(SECRET), null));
        }

        Files.writeString(here.resolve("bad.csv"), "\uFEFFID,asset,to,amount\r\na,BTC,x,1\r\nb,BTC,x,0.000000001\r\n");
        assertThat(example("payout", "bad.csv").complaint(1))
                .containsPattern("payout.signmill.kts:\\d+: .*row 2.*at most 8 decimals");
    }

    @Test
    void depositAddressesAreTheStoredKeysChildren() throws Exception {
        givenAStore();
        List<String> rows = example("deposit-addresses", "").expect(0).lines().toList();
        try (KeyStore store =
                        KeyStore.openReadOnly(here.resolve("my store"), Passphrase.of("open sesame".toCharArray()));
                KeyLease child = store.lease(KeyRef.of("example-deposits", "m/44'/60'/0'/0/4"))) {
            assertThat(rows)
                    .hasSize(6)
                    .last()
                    .asString()
                    .startsWith("4," + Addresses.ethereum(child.publicKey()) + ",bc1q");
        }
    }

    @Test
    void pedersenNeedsNoStore() throws Exception {
        assertThat(example("pedersen", "").expect(0)).contains("opens to 4200");
    }

    @Test
    void schnorrInTheAlgebraSatisfiesLibsecp256k1Too() throws Exception {
        String message = "exactly thirty-two bytes of text";
        assertThat(example("schnorr", "").expect(0)).endsWith("valid\n");
        List<byte[]> printed = example("schnorr", "'" + message + "'")
                .expect(0)
                .lines()
                .limit(2)
                .map(line -> HEX.parseHex(line.substring(line.lastIndexOf(' ') + 1)))
                .toList();
        assertThat(Secp256k1.get()
                        .verifySchnorr(printed.get(1), message.getBytes(StandardCharsets.UTF_8), printed.get(0)))
                .isTrue();
    }
}
