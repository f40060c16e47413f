package dev.signmill.keystore;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Bip32Test {
    @Test
    void theVectorsDeriveFromAStoredMaster(@TempDir Path folder) {
        int chains = 0;
        try (KeyStore store = KeyStore.create(folder, TestWrapper.FIRST)) {
            for (JsonNode vector : cases(Vectors.json("bip-0032/vectors.json").get("valid"), 4)) {
                ExtendedKey master = ExtendedKey.fromSeed(hex(vector, "seed"));
                String name = store.importKey("master" + chains, master, KeyPolicy.DEFAULT.withExportable(true))
                        .name();
                for (JsonNode chain : vector.get("chains")) {
                    KeyRef ref = KeyRef.of(name, chain.get("path").asText());
                    assertThat(master.derive(ref.path()).toBytes()).isEqualTo(body(chain.get("xprv")));
                    assertThat(store.exportExtendedKey(ref).toBytes()).isEqualTo(body(chain.get("xprv")));
                    assertThat(store.extendedPublicKey(ref)).isEqualTo(body(chain.get("xpub")));

                    store.importKey(
                            "inner" + chains,
                            ExtendedKey.fromBytes(body(chain.get("xprv"))).orElseThrow(),
                            KeyPolicy.DEFAULT);
                    assertThat(store.extendedPublicKey(KeyRef.of("inner" + chains++)))
                            .isEqualTo(body(chain.get("xpub")));
                }
            }
            assertThat(store.size()).as("no child is stored").isEqualTo(4 + 17);
        }
    }

    @Test
    void theInvalidPrivateKeysAreRefused() {
        assertThat(cases(Vectors.json("bip-0032/vectors.json").get("invalid"), 16))
                .filteredOn(c -> c.get("key").asText().startsWith("xprv")
                        && !c.get("reason").asText().contains("checksum"))
                .hasSize(7)
                .allMatch(c -> ExtendedKey.fromBytes(body(c.get("key"))).isEmpty());
    }

    @Test
    void theSeedsOfBip39GiveItsRoots() {
        for (JsonNode c : cases(Vectors.json("bip-0039/vectors.json").get("english"), 24)) {
            assertThat(ExtendedKey.fromSeed(hex(c.get(2).asText())).toBytes()).isEqualTo(body(c.get(3)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"m/44'/0/2147483647'", "44h/0/2147483647H", "M/44H/00/2147483647h", " m/44\u2019/0/2147483647' "
            })
    void pathsAreWrittenInSeveralWays(String path) {
        assertThat(KeyPath.parse(path))
                .isEqualTo(KeyPath.EMPTY.hardenedChild(44).child(0).hardenedChild(Integer.MAX_VALUE))
                .hasToString("m/44'/0/2147483647'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "/0",
                "m/",
                "m//0",
                "m/-1",
                "m/+1",
                "m/2147483648",
                "m/0''",
                "m/m",
                "m/\u0661",
                "m/0x1",
                "m/0/*"
            })
    void anythingElseIsNoPath(String path) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KeyPath.parse(path))
                .withMessageContaining("step");
    }

    @Test
    void depthEndsAt255() {
        ExtendedKey deepest = ExtendedKey.fromSeed(new byte[16]).derive(KeyPath.parse("m" + "/1".repeat(255)));
        assertThat(deepest.toPublicBytes()[0]).isEqualTo((byte) 255);
        assertThatIllegalArgumentException().isThrownBy(() -> deepest.derive(KeyPath.parse("0")));
        assertThatIllegalArgumentException().isThrownBy(() -> KeyPath.parse("m" + "/1".repeat(256)));
    }

    /** What stands between the version and the checksum. */
    private static byte[] body(JsonNode base58) {
        BigInteger value = BigInteger.ZERO;
        for (char digit : base58.asText().toCharArray()) {
            int index = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz".indexOf(digit);
            value = value.multiply(BigInteger.valueOf(58)).add(BigInteger.valueOf(index));
        }
        return Arrays.copyOfRange(value.toByteArray(), 4, 78);
    }
}
