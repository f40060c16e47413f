package dev.signmill.formats;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;

class AddressesTest {
    static Network network(JsonNode keyIoCase) {
        String chain = keyIoCase.get(2).get("chain").asText();
        return chain.equals("main") ? Network.MAIN : chain.equals("regtest") ? Network.REGTEST : Network.TEST;
    }

    @Test
    void tronIsTheOwnerOfWhatTheKeySigned() {
        JsonNode signed = Vectors.json("tron/signed.json").get(0);
        NonZeroPoint publicKey =
                SigningKey.fromBytes(hex(signed, "privateKey")).orElseThrow().publicKey();
        String owner = signed.findValue("owner_address").asText();
        assertThat(Addresses.tron(publicKey)).isEqualTo(TronAddress.parse(owner).toString());
        assertThat(Addresses.matches(publicKey, Addresses.tron(publicKey))).isTrue();
    }

    @Test
    void ethereumAgreesWithWeb3j() {
        for (int i = 1; i < 300; i++) {
            NonZeroPoint publicKey =
                    SigningKey.fromHex("%064x".formatted(i)).orElseThrow().publicKey();
            assertThat(Addresses.ethereum(publicKey))
                    .isEqualTo(Keys.toChecksumAddress(Keys.getAddress(ECKeyPair.create(BigInteger.valueOf(i)))));
        }
    }

    @Test
    void bitcoinCoresScriptsOnEveryNetwork() {
        int checked = 0;
        for (JsonNode c : cases(Vectors.json("bitcoin-key-io/key_io_valid.json"), 70)) {
            if (!c.get(2).get("isPrivkey").asBoolean()) {
                assertThat(BitcoinAddress.fromScript(hex(c.get(1).asText())).on(network(c).chain))
                        .hasToString(c.get(0).asText());
                checked++;
            }
        }
        assertThat(checked).isEqualTo(54);
    }

    @Test
    void bip84AndBip86() {
        for (JsonNode c : cases(Vectors.json("bip-0084/vectors.json").get("addresses"), 3)) {
            NonZeroPoint key = NonZeroPoint.fromBytes(hex(c, "pubkey")).orElseThrow();
            assertThat(Addresses.p2wpkh(key, Network.MAIN))
                    .isEqualTo(c.get("address").asText());
        }
        for (JsonNode c : cases(Vectors.json("bip-0086/vectors.json").get("addresses"), 3)) {
            NonZeroPoint key = NonZeroPoint.fromXOnly(hex(c, "internal_key")).orElseThrow();
            assertThat(Addresses.p2tr(key.negate(), Network.MAIN))
                    .isEqualTo(c.get("address").asText());
        }
    }

    @Test
    void bip49AndTronAreKnownAsAKeysAddresses() {
        JsonNode c = Vectors.json("bip-0049/vectors.json").at("/addresses/0");
        NonZeroPoint key = NonZeroPoint.fromBytes(hex(c, "pubkey")).orElseThrow();
        assertThat(Addresses.p2shP2wpkh(key, Network.TEST))
                .isEqualTo(c.get("address").asText());
        for (String address : List.of(
                c.get("address").asText(),
                Addresses.tron(key),
                "41" + Addresses.ethereum(key).substring(2))) {
            assertThat(Addresses.matches(key, address)).isTrue();
            assertThat(Addresses.matches(NonZeroPoint.G, address)).isFalse();
        }
    }

    @Test
    @SuppressWarnings("deprecation")
    void aKeyHasTwoLegacyAddresses() {
        assertThat(Addresses.p2pkh(NonZeroPoint.G, Network.MAIN, false))
                .isEqualTo("1BgGZ9tcN4rm9KBzDn7KprQz87SZ26SAMH");
        assertThat(Addresses.p2pkh(NonZeroPoint.G, Network.MAIN, true)).isEqualTo("1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm");
        assertThat(Addresses.matches(NonZeroPoint.G, "1bggz9tcn4rm9kbzdn7kprqz87sz26samh"))
                .isFalse();
        assertThat(Addresses.matches(NonZeroPoint.G, "")).isFalse();
    }
}
