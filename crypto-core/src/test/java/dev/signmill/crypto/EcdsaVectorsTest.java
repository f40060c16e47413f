package dev.signmill.crypto;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EcdsaVectorsTest {
    private static JsonNode vectors(String pointer) {
        return Vectors.json("rfc6979/ecdsa.json").at(pointer);
    }

    @ParameterizedTest
    @EnumSource
    void signVerifyAndRecover(EnginePath path) {
        List<JsonNode> cases = cases(vectors("/valid"), 2020);
        List<RecoverableSignature> signed = path.run(
                cases.stream().map(c -> Ecdsa.signing(key(c), hex(c, "m"))).toList());
        List<NonZeroPoint> keys =
                path.run(cases.stream().map(c -> key(c).derivingPublicKey()).toList());
        List<Verdict> verdicts = path.run(IntStream.range(0, cases.size())
                .mapToObj(i -> Ecdsa.verifying(keys.get(i).toBytes(), hex(cases.get(i), "m"), signature(cases.get(i))))
                .toList());
        List<Optional<NonZeroPoint>> recovered = path.run(cases.stream()
                .map(c -> Ecdsa.recovering(hex(c, "m"), signature(c)))
                .toList());
        for (int i = 0; i < cases.size(); i++) {
            assertArrayEquals(hex(cases.get(i), "signature"), signed.get(i).toCompact(), "case " + i);
            assertEquals(cases.get(i).get("recoveryId").asInt(), signed.get(i).recoveryId(), "case " + i);
            assertEquals(Verdict.VALID, verdicts.get(i), "case " + i);
            assertEquals(Optional.of(keys.get(i)), recovered.get(i), "case " + i);
        }
    }

    @ParameterizedTest
    @EnumSource
    void extraData(EnginePath path) {
        Map<String, String> extras = Map.of(
                "0", "0".repeat(64),
                "1", "0".repeat(63) + "1",
                "N", Generators.N.toString(16),
                "Max", "f".repeat(64),
                "Rand", "6e723d3fd94ed5d2b6bdd4f123364b0f3ca52af829988a63f8afe91d29db1c33");
        for (JsonNode c : cases(vectors("/extraEntropy"), 5)) {
            extras.forEach((name, extra) -> {
                RecoverableSignature signature = path.run(Ecdsa.signing(key(c), hex(c, "m"), hex(extra)));
                assertArrayEquals(hex(c, "extraEntropy" + name), signature.toCompact());
                assertEquals(c.get("recoveryId" + name).asInt(), signature.recoveryId());
            });
        }
    }

    @ParameterizedTest
    @EnumSource
    void invalidCases(EnginePath path) {
        for (JsonNode c : cases(vectors("/invalid/sign"), 4)) {
            assertThat(SigningKey.fromBytes(hex(c, "d"))).isEmpty();
        }
        for (JsonNode c : cases(vectors("/invalid/verify"), 25)) {
            Verdict expected = c.path("exception").asText().equals("Expected Point")
                    ? Verdict.BAD_PUBLIC_KEY
                    : c.has("strict") ? Verdict.HIGH_S : Verdict.INVALID;
            assertEquals(expected, path.run(Ecdsa.verifying(hex(c, "Q"), hex(c, "m"), signature(c))), c.toString());
        }
        for (JsonNode c : cases(vectors("/invalid/recover"), 8)) {
            if (c.get("exception").asText().equals("Expected Hash")) {
                assertThatIllegalArgumentException().isThrownBy(() -> Ecdsa.recovering(hex(c, "m"), signature(c)));
            } else {
                assertThat(path.run(Ecdsa.recovering(hex(c, "m"), signature(c))))
                        .as(c.toString())
                        .isEmpty();
            }
        }
    }

    @Test
    void laterNonceCandidates() {
        for (JsonNode c : cases(Vectors.json("rfc6979/nonces.json"), 10)) {
            ScalarLimbs digest = new ScalarLimbs();
            digest.setBytes(Bytes.sha256().digest(c.get("message").asText().getBytes(StandardCharsets.UTF_8)), 0);
            Rfc6979 nonces = new Rfc6979(new Sha256(Bytes.sha256()));
            nonces.start(ScalarLimbs.constant(c.get("d").asText()), digest, new byte[0]);
            ScalarLimbs nonce = new ScalarLimbs();
            for (int i = 0; i < 16; i++) {
                nonces.next(nonce);
                if (i < 2 || i == 15) {
                    assertEquals(
                            1, nonce.isEqual(ScalarLimbs.constant(c.get("k" + i).asText())));
                }
            }
        }
    }

    private static SigningKey key(JsonNode c) {
        return SigningKey.fromBytes(hex(c, "d")).orElseThrow();
    }

    private static RecoverableSignature signature(JsonNode c) {
        return EcdsaSignature.fromCompact(hex(c, "signature"))
                .orElseThrow()
                .withRecoveryId(c.path("recoveryId").asInt());
    }
}
