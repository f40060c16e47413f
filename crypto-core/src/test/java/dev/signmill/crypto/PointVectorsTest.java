package dev.signmill.crypto;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PointVectorsTest {
    private final JsonNode vectors = Vectors.json("secp256k1/points.json");

    @ParameterizedTest
    @EnumSource
    void decoding(EnginePath path) {
        List<JsonNode> cases = cases(vectors.at("/valid/isPoint"), 2029);
        List<Optional<NonZeroPoint>> decoded = path.run(
                cases.stream().map(c -> NonZeroPoint.decoding(hex(c, "P"))).toList());
        for (int i = 0; i < cases.size(); i++) {
            byte[] given = hex(cases.get(i), "P");
            assertArrayEquals(
                    cases.get(i).get("expected").asBoolean() ? given : null,
                    decoded.get(i).map(point -> encode(point, given.length)).orElse(null));
        }
    }

    @ParameterizedTest
    @EnumSource
    void publicKeys(EnginePath path) {
        for (JsonNode c : cases(vectors.at("/valid/pointFromScalar"), 16)) {
            expect(c, path.run(SigningKey.fromBytes(hex(c, "d")).orElseThrow().derivingPublicKey()));
        }
        List<String> lines = Vectors.lines("secp256k1/privates-2.txt");
        assertThat(lines).hasSize(45);
        for (String line : lines) {
            String[] parts = line.split(":", -1);
            SigningKey key = SigningKey.fromBytes(Generators.toBytes(new BigInteger(parts[0])))
                    .orElseThrow();
            assertArrayEquals(
                    hex("04" + parts[1] + parts[2]),
                    path.run(key.derivingPublicKey()).toUncompressed());
        }
    }

    @Test
    void arithmetic() {
        for (JsonNode c : cases(vectors.at("/valid/pointAdd"), 118)) {
            expect(c, point(c, "P").add(point(c, "Q")));
        }
        for (JsonNode c : cases(vectors.at("/valid/pointAddScalar"), 27)) {
            expect(c, point(c, "P").tweakAdd(scalar(c)).map(Point.class::cast).orElse(Point.zero()));
        }
        for (JsonNode c : cases(vectors.at("/valid/pointMultiply"), 7)) {
            expect(c, point(c, "P").multiply(scalar(c)));
            expect(c, point(c, "P").multiply(scalar(c).markPublic()));
        }
        for (JsonNode c : cases(vectors.at("/valid/pointCompress"), 242)) {
            expect(c, point(c, "P"));
        }
        for (JsonNode c : cases(vectors.at("/valid/pointNegate"), 16)) {
            assertArrayEquals(hex(c, "expected"), scalar(c).negate().toBytes());
        }
    }

    @Test
    void invalidOperandsNeverBecomeValues() {
        List.of(
                        cases(vectors.at("/invalid/pointAdd"), 38),
                        cases(vectors.at("/invalid/pointAddScalar"), 22),
                        cases(vectors.at("/invalid/pointCompress"), 19),
                        cases(vectors.at("/invalid/pointFromScalar"), 4),
                        cases(vectors.at("/invalid/pointMultiply"), 22))
                .forEach(group ->
                        group.forEach(c -> assertEquals(c.get("exception").asText(), refusal(c))));
    }

    private static String refusal(JsonNode c) {
        for (String field : List.of("P", "Q")) {
            if (c.has(field) && NonZeroPoint.fromBytes(hex(c, field)).isEmpty()) {
                return "Expected Point";
            }
        }
        if (c.has("P")) {
            return Scalar.fromBytes(hex(c, "d")).isEmpty() ? "Expected Tweak" : "accepted";
        }
        return SigningKey.fromBytes(hex(c, "d")).isEmpty() ? "Expected Private" : "accepted";
    }

    private static void expect(JsonNode c, Point actual) {
        byte[] expected = c.get("expected").isNull() ? null : hex(c, "expected");
        int length = expected == null ? 33 : expected.length;
        assertArrayEquals(
                expected, actual.toNonZero().map(point -> encode(point, length)).orElse(null), c.toString());
    }

    private static byte[] encode(NonZeroPoint point, int length) {
        return length == 33 ? point.toBytes() : point.toUncompressed();
    }

    private static NonZeroPoint point(JsonNode c, String field) {
        return NonZeroPoint.fromBytes(hex(c, field)).orElseThrow();
    }

    private static Scalar scalar(JsonNode c) {
        return Scalar.fromBytes(hex(c, "d")).orElseThrow();
    }
}
