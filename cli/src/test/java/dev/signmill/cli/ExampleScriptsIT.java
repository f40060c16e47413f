package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import fr.acinq.secp256k1.Secp256k1;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The short scripts in examples/, through the packaged command. */
@Tag("slow")
class ExampleScriptsIT extends ScriptCase {
    private static final HexFormat HEX = HexFormat.of();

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
