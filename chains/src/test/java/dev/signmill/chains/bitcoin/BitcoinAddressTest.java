package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.BitcoinAddress.Network;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.testing.Vectors;
import java.util.Locale;
import java.util.Map;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.script.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BitcoinAddressTest {
    @Test
    void bitcoinCoresValidAddresses() {
        for (JsonNode c : cases(Vectors.json("bitcoin-key-io/key_io_valid.json"), 70)) {
            String text = c.get(0).asText();
            if (c.get(2).get("isPrivkey").asBoolean()) {
                assertNoAddress(text);
                continue;
            }
            Network network = switch (c.get(2).get("chain").asText()) {
                case "main" -> Network.MAIN;
                case "regtest" -> Network.REGTEST;
                default -> Network.TEST;
            };
            byte[] script = hex(c.get(1).asText());
            assertThat(BitcoinAddress.parse(text, network).toBytes()).isEqualTo(script);
            assertThat(BitcoinAddress.fromScript(script).on(network)).hasToString(text);
            if (c.get(2).path("tryCaseFlip").asBoolean()) {
                assertThat(BitcoinAddress.parse(text.toUpperCase(Locale.ROOT), network))
                        .hasToString(text);
            }
        }
    }

    @Test
    void bitcoinCoresInvalidAddresses() {
        cases(Vectors.json("bitcoin-key-io/key_io_invalid.json"), 70)
                .forEach(c -> assertNoAddress(c.get(0).asText()));
    }

    @ParameterizedTest
    @CsvSource({"bip-0173, 6, 10", "bip-0350, 8, 15"})
    void segwitAddresses(String folder, int valid, int invalid) {
        JsonNode vectors = Vectors.json(folder + "/vectors.json");
        for (JsonNode c : cases(vectors.get("valid_addresses"), valid)) {
            String text = c.get("address").asText();
            String lower = text.toLowerCase(Locale.ROOT);
            byte[] script = hex(c, "scriptPubKey");
            if (folder.equals("bip-0173") && script[0] != 0) {
                assertNoAddress(text); // BIP-350 took these back.
            } else {
                BitcoinAddress address =
                        BitcoinAddress.parse(text, lower.startsWith("bc") ? Network.MAIN : Network.TEST);
                assertThat(address).isEqualTo(BitcoinAddress.fromScript(script)).hasToString(lower);
            }
        }
        cases(vectors.get("invalid_addresses"), invalid)
                .forEach(c -> assertNoAddress(c.get("address").asText()));
    }

    @Test
    void theAddressesOfAKeyAreBitcoinjs() {
        NonZeroPoint key = Wallet.ALICE.point();
        Map.of(
                        Lock.Kind.P2PKH, BitcoinAddress.p2pkh(key, Network.MAIN),
                        Lock.Kind.P2PKH_UNCOMPRESSED, BitcoinAddress.p2pkhUncompressed(key, Network.MAIN),
                        Lock.Kind.P2WPKH, BitcoinAddress.p2wpkh(key, Network.MAIN),
                        Lock.Kind.P2SH_P2WPKH, BitcoinAddress.p2shP2wpkh(key, Network.MAIN),
                        Lock.Kind.TAPROOT, BitcoinAddress.p2tr(key, Network.MAIN))
                .forEach((kind, address) -> assertThat(address)
                        .hasToString(Script.parse(kind.of(Wallet.ALICE).script())
                                .getToAddress(BitcoinNetwork.MAINNET)
                                .toString()));
    }

    @Test
    void anotherNetworkIsNamed() {
        String text = BitcoinAddress.p2wpkh(Wallet.ALICE.point(), Network.TEST).toString();
        assertRefused(() -> BitcoinAddress.parse(text, Network.MAIN), "", "of the test network");
    }

    @Test
    void aScriptWithNoNetworkOrNoAddressPrintsAsItself() {
        assertThat(BitcoinAddress.fromScript(Draft.STRANGER)).hasToString("script:0014" + "77".repeat(20));
        assertThat(BitcoinAddress.fromScript(hex("6a0100")).on(Network.MAIN)).hasToString("script:6a0100");
        assertThat(BitcoinAddress.fromScript(hex("00020102")).on(Network.MAIN)).hasToString("script:00020102");
    }

    private static void assertNoAddress(String text) {
        for (Network network : Network.values()) {
            assertRefused(() -> BitcoinAddress.parse(text, network), "", "not a Bitcoin address");
        }
    }
}
