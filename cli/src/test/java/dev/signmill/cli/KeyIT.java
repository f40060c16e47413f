package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KeyIT extends CommandCase {
    @BeforeEach
    void store() {
        givenAStore();
        withoutC2();
    }

    @Test
    void newListAndDelete() throws Exception {
        Run made = signmill("key new 'd\u00e9\"p' --count 3 --hd --schemes ecdsa,TAPROOT --json");
        made.expect(0);
        assertThat(made.json())
                .extracting(key -> key.get("name").asText())
                .containsExactly("d\u00e9\"p-1", "d\u00e9\"p-2", "d\u00e9\"p-3");
        assertThat(made.json().get(0).get("schemes")).hasToString("[\"ecdsa\",\"taproot\"]");
        assertThat(signmill("key list --prefix d --json").expect(0)).isEqualTo(made.out());
        assertThat(signmill("key new hot").complaint(1)).contains("already a key named 'hot'");
        assertThat(signmill("key delete hot").complaint(1)).contains("--yes");
        signmill("key delete hot --yes").expect(0);
        assertThat(signmill("key list --public-key " + HOT.publicKey().toHex()).expect(0))
                .isEmpty();
    }

    @Test
    void aMnemonicGivesTheAddressesOfBip84AndBip86() throws Exception {
        JsonNode bip84 = Vectors.json("bip-0084/vectors.json");
        JsonNode bip86 = Vectors.json("bip-0086/vectors.json");
        Files.writeString(here.resolve("words"), bip84.get("mnemonic").asText());
        Files.writeString(here.resolve("extra"), "a passphrase\n");
        String expect = " --expect " + bip84.at("/addresses/0/address").asText();
        assertThat(signmill("key import w --file words --password-file extra" + expect)
                        .complaint(1))
                .contains("check its passphrase");
        signmill("key import w --file - --exportable < words" + expect).expect(0);

        JsonNode shown =
                signmill("key show w --json --path 86h/0h/0h/0/0").json().get(0);
        assertThat(shown.at("/addresses/p2tr")).isEqualTo(bip86.at("/addresses/0/address"));
        assertThat(TronAddress.parse(shown.at("/addresses/tron").asText()).toBytes())
                .endsWith(EthereumAddress.parse(shown.at("/addresses/ethereum").asText())
                        .toBytes());
        assertThat(shown.get("xpub")).isEqualTo(bip86.at("/addresses/0/xpub"));
        Run child = signmill("key export w --format wif --path m/84h/0h/0h/0/0");
        assertThat(child.expect(0).strip())
                .isEqualTo(bip84.at("/addresses/0/privkey").asText());
        assertThat(child.err()).contains("reveal the parent");
        assertThat(signmill("key export w --format hex").complaint(1)).contains("xprv");
    }

    @Test
    void severalKeysInAFileAndFindingOneByItsAddress() throws Exception {
        JsonNode bip49 = Vectors.json("bip-0049/vectors.json");
        String account = bip49.at("/account/xpriv").asText();
        String address = bip49.at("/addresses/0/address").asText();
        Files.writeString(
                here.resolve("list"),
                "# two\n" + SECRET + "\nwsh(multi(1," + account + ","
                        + HOT.publicKey().toHex() + "))");
        Run imported = signmill("key import k --file list --schemes ecdsa,schnorr");
        assertThat(imported.expect(0))
                .matches(HOT.publicKey().toHex() + "  k-1  ecdsa,schnorr\n\\w+  k-2  hd  ecdsa,schnorr\n");
        assertThat(imported.err()).contains("warning: key 'k-2'", "other keys");
        assertThat(signmill("key import k --file list").complaint(1)).contains("'k-1'", "none of its keys");
        assertThat(signmill("key list --address " + address).expect(0))
                .isEqualTo(imported.out().lines().toList().get(1) + "\n");

        Run shown = signmill("key show k-2 --path m/0/0 --network Testnet --json");
        JsonNode child = shown.json().get(0);
        assertThat(shown.err()).contains("warning: key 'k-2' is no master key");
        assertThat(child.at("/addresses/p2sh-p2wpkh").asText()).isEqualTo(address);
        assertThat(child.get("path").asText()).isEqualTo("0/0");
        assertThat(child.get("depth").intValue()).isEqualTo(5);
        assertThat(child.get("fingerprint").asText())
                .isEqualTo(bip49.at("/addresses/0/keyhash").asText().substring(0, 8));
    }

    @Test
    void aFolderWithOneBadFile() throws Exception {
        Path folder = Files.createDirectory(here.resolve("keys"));
        Files.write(here.resolve("password"), "p\u00e4ss \r\n".getBytes(StandardCharsets.UTF_16));
        signmill("key export hot --format pkcs8 --password-file password --output keys/a.pem")
                .expect(0);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("a.pem"))))
                .isEqualTo("rw-------");
        assertThat(KeyFiles.read(
                        Files.readAllBytes(folder.resolve("a.pem")), "p\u00e4ss ".getBytes(StandardCharsets.UTF_8)))
                .isNotNull();
        Files.writeString(folder.resolve("b\033[2J.txt"), SECRET.substring(1));
        Files.writeString(folder.resolve("old"), KeyFiles.toUncompressedWif(HOT, Network.MAIN));

        Files.writeString(folder.resolve("words"), "abandon ".repeat(11) + "about");
        Files.writeString(folder.resolve(".hidden"), SECRET);

        Run imported = signmill("key import in --file keys --password-file password");
        assertThat(imported.expect(1).lines())
                .containsExactly(
                        HOT.publicKey().toHex() + "  in-a", HOT.publicKey().toHex() + "  in-old");
        assertThat(imported.err())
                .contains(
                        "keys/b\\u001b[2J.txt",
                        "63 hex digits",
                        "--expect",
                        "on its own",
                        ".hidden is a folder or hidden",
                        "2 of 4");
        assertThat(signmill("key show in-old").expect(0))
                .contains(
                        Addresses.p2pkhUncompressed(HOT.publicKey(), Network.MAIN),
                        Addresses.ethereum(HOT.publicKey()));
        assertThat(signmill("key export in-a --format hex").complaint(1)).contains("not made exportable");
    }
}
