package dev.signmill.crypto;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.testing.Vectors;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SchnorrVectorsTest {
    @ParameterizedTest
    @EnumSource
    void bip340(EnginePath path) {
        List<String[]> rows = Vectors.lines("bip-0340/test-vectors.csv").stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(rows).hasSize(19).filteredOn(row -> !row[1].isEmpty()).hasSize(8);
        List<Verdict> verdicts = path.run(rows.stream()
                .map(row -> Schnorr.verifying(hex(row[2]), hex(row[4]), hex(row[5])))
                .toList());
        for (int i = 0; i < rows.size(); i++) {
            String[] row = rows.get(i);
            Verdict refusal = row[7].startsWith("public key") ? Verdict.BAD_PUBLIC_KEY : Verdict.INVALID;
            assertEquals(row[6].equals("TRUE") ? Verdict.VALID : refusal, verdicts.get(i), "case " + i);
            if (!row[1].isEmpty()) {
                SigningKey key = SigningKey.fromHex(row[1]).orElseThrow();
                assertArrayEquals(hex(row[5]), path.run(Schnorr.signing(key, hex(row[4]), hex(row[3]))), "case " + i);
                assertArrayEquals(hex(row[2]), key.publicKey().toXOnly());
            }
        }
    }

    @Test
    void bip341OutputKeys() {
        for (JsonNode c :
                cases(Vectors.json("bip-0341/wallet-test-vectors.json").get("scriptPubKey"), 7)) {
            NonZeroPoint internal = NonZeroPoint.fromXOnly(hex(c.get("given"), "internalPubkey"))
                    .orElseThrow();
            NonZeroPoint output = Taproot.outputKey(internal, root(c.get("intermediary")));
            assertArrayEquals(hex(c.get("intermediary"), "tweakedPubkey"), output.toXOnly());
            assertEquals(output, Taproot.outputKey(internal.negate(), root(c.get("intermediary"))));
            for (JsonNode controlBlock : c.at("/expected/scriptPathControlBlocks")) {
                assertEquals((hex(controlBlock.asText())[0] & 1) == 0, output.hasEvenY());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void bip341KeyPathSpending(EnginePath path) {
        JsonNode inputs = Vectors.json("bip-0341/wallet-test-vectors.json").at("/keyPathSpending/0/inputSpending");
        for (JsonNode c : cases(inputs, 7)) {
            SigningKey key =
                    SigningKey.fromBytes(hex(c.get("given"), "internalPrivkey")).orElseThrow();
            byte[] root = root(c.get("given"));
            byte[] sigHash = hex(c.get("intermediary"), "sigHash");
            byte[] signature = path.run(Taproot.signing(key, sigHash, new byte[32], root));
            assertArrayEquals(Arrays.copyOf(hex(c.at("/expected/witness/0").asText()), 64), signature);
            assertArrayEquals(
                    hex(c.get("intermediary"), "tweakedPrivkey"),
                    Taproot.tweak(key, root).secret().toBytes());

            byte[] randomized = path.run(Taproot.signing(key, sigHash, sigHash, root));
            assertThat(randomized).isNotEqualTo(signature);
            assertThat(Schnorr.verify(Taproot.outputKey(key.publicKey(), root), sigHash, randomized))
                    .isTrue();
        }
    }

    private static byte[] root(JsonNode node) {
        return node.get("merkleRoot").isNull() ? null : hex(node, "merkleRoot");
    }
}
