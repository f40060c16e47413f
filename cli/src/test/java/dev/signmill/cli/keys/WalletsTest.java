package dev.signmill.cli.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.encoding.DescriptorChecksum;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.formats.Addresses;
import dev.signmill.formats.ImportedKey;
import dev.signmill.formats.KeyFiles;
import dev.signmill.formats.Network;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPath;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.Scheme;
import dev.signmill.server.internal.facts.WatchOnly;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the key commands know of wallets: their descriptors, and where their first address is. */
class WalletsTest {
    /** BIP-86's. */
    private static final String MNEMONIC = "abandon ".repeat(11) + "about";

    private static final ExtendedKey MASTER = ExtendedKey.fromSeed(
            ((ImportedKey.Seed) KeyFiles.read(MNEMONIC.getBytes(StandardCharsets.UTF_8), null)).bytes());
    private static final NonZeroPoint SINGLE = at("m/7");

    private static KeyStore store;

    private static String bip86(String pointer) {
        return Vectors.json("bip-0086/vectors.json").at(pointer).asText();
    }

    private static NonZeroPoint at(String path) {
        return MASTER.derive(KeyPath.parse(path)).key().publicKey();
    }

    @BeforeAll
    static void open(@TempDir Path folder) {
        store = KeyStore.create(folder.resolve("store"), Passphrase.of("open sesame".toCharArray()));
        store.importKey("master", MASTER, KeyPolicy.DEFAULT);
        store.importKey(
                "account",
                MASTER.derive(KeyPath.parse("m/86h/0h/0h")),
                KeyPolicy.DEFAULT.withSchemes(List.of(Scheme.TAPROOT)));
        store.importKey("old", MASTER.derive(KeyPath.parse("m/7")).key(), KeyKind.UNCOMPRESSED, KeyPolicy.DEFAULT);
    }

    @AfterAll
    static void close() {
        store.close();
    }

    private static List<String> descriptors(String name, String path, Network network) {
        KeyRef ref = KeyRef.of(name, path);
        try (KeyLease lease = store.lease(ref)) {
            return new WatchOnly(store, ref, lease, network)
                    .descriptors().stream()
                            .peek(text -> assertThat(text).contains("#"))
                            .map(text -> DescriptorChecksum.strip(text).orElseThrow())
                            .toList();
        }
    }

    @Test
    void descriptorsFollowThePathAndThePolicy() {
        String xpub = bip86("/account/xpub");
        String[] account = {"tr([73c5da0a/86h/0h/0h]" + xpub + "/0/*)", "tr([73c5da0a/86h/0h/0h]" + xpub + "/1/*)"};
        assertThat(descriptors("master", "m/86'/0'/0'", Network.MAIN)).containsExactly(account);
        assertThat(descriptors("master", "m", Network.MAIN)).hasSize(8).endsWith(account);
        assertThat(descriptors("master", "m", Network.TEST).get(2)).startsWith("sh(wpkh([73c5da0a/49h/1h/0h]tpub");
        assertThat(descriptors("master", "m/84h/0h/0h/1", Network.MAIN))
                .singleElement()
                .asString()
                .matches("wpkh\\(\\[73c5da0a/84h/0h/0h/1]xpub\\w+/\\*\\)");
        assertThat(descriptors("master", "m/86h/0h/0h/0/0", Network.MAIN))
                .containsExactly("tr([73c5da0a/86h/0h/0h/0/0]" + bip86("/addresses/0/internal_key") + ")");
        String own = "tr([" + WatchOnly.fingerprint(at("m/86h/0h/0h")) + "]" + xpub;
        assertThat(descriptors("account", "m", Network.MAIN)).containsExactly(own + "/0/*)", own + "/1/*)");
        assertThat(descriptors("old", "m", Network.MAIN))
                .containsExactly("pkh(" + HexFormat.of().formatHex(SINGLE.toUncompressed()) + ")");
    }

    private static List<String> owners(String address) {
        return store.list("")
                .filter(new AddressSearch(address).in(store))
                .map(KeyInfo::name)
                .toList();
    }

    @Test
    void aKeyIsFoundByAnyOfItsAddresses() {
        for (String address : List.of(
                Addresses.ethereum(SINGLE),
                Addresses.tron(SINGLE),
                Addresses.p2pkh(SINGLE, Network.TEST),
                Addresses.p2pkhUncompressed(SINGLE, Network.MAIN),
                Addresses.p2shP2wpkh(SINGLE, Network.MAIN),
                Addresses.p2wpkh(SINGLE, Network.REGTEST),
                Addresses.p2tr(SINGLE, Network.MAIN))) {
            assertThat(owners(address)).containsExactly("old");
        }
        assertThat(owners(bip86("/addresses/0/address"))).containsExactly("account", "master");
        assertThat(owners(Addresses.ethereum(NonZeroPoint.G))).isEmpty();
    }

    @Test
    void aWalletsFirstAddressConfirmsItsKey() {
        assertThat(List.of(
                        Addresses.p2shP2wpkh(at("m/49'/0'/0'/0/0"), Network.MAIN),
                        Addresses.p2shP2wpkh(at("m/49'/1'/0'/0/0"), Network.TEST),
                        Addresses.tron(at("m/44'/195'/0'/0/0"))))
                .allMatch(address -> FirstAddress.matches(MASTER, address));
        assertThat(FirstAddress.matches(MASTER, Addresses.tron(SINGLE))).isFalse();
    }
}
