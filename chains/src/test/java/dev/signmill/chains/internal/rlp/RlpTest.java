package dev.signmill.chains.internal.rlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RlpTest {
    /** A value is a hex string or a list of values. */
    private static Object read(RlpReader reader) {
        return reader.nextIsList() ? reader.list(RlpTest::read) : HexText.bare(reader.string());
    }

    private static Object decode(byte[] bytes) {
        RlpReader reader = new RlpReader(bytes, 0);
        Object value = read(reader);
        reader.finish();
        return value;
    }

    private static RlpWriter write(Object value, RlpWriter out) {
        return value instanceof List<?> list
                ? out.list(list, RlpTest::write)
                : out.string(Inputs.bytes((String) value));
    }

    private static void writeVector(JsonNode value, RlpWriter out) {
        if (value.isArray()) {
            out.list(value.valueStream().toList(), RlpTest::writeVector);
        } else if (value.isNumber() || value.asText().startsWith("#")) {
            out.integer(new BigInteger(value.asText().replace("#", "")));
        } else {
            out.string(value.asText().getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    @Test
    void validVectors() {
        for (JsonNode vector : Vectors.cases(Vectors.json("rlp/rlptest.json"), 28)) {
            byte[] expected = Inputs.bytes(vector.get("out").asText());
            RlpWriter out = new RlpWriter(0);
            writeVector(vector.get("in"), out);
            assertThat(out.toBytes()).isEqualTo(expected);
            assertThat(write(decode(expected), new RlpWriter(0)).toBytes()).isEqualTo(expected);
        }
    }

    @Test
    void invalidVectors() {
        for (JsonNode vector : Vectors.cases(Vectors.json("rlp/invalidRLPTest.json"), 26)) {
            assertThatThrownBy(() -> decode(Inputs.bytes(vector.get("out").asText())), "%s", vector)
                    .isInstanceOf(BadPayloadException.class);
        }
    }

    @Test
    void drawnTreesComeBack() {
        SplittableRandom random = new SplittableRandom(Inputs.seed());
        for (int i = 0; i < 2_000; i++) {
            Object tree = draw(random, 3);
            assertThat(decode(write(tree, new RlpWriter(0)).toBytes())).isEqualTo(tree);
        }
    }

    private static Object draw(SplittableRandom random, int depth) {
        if (depth > 0 && random.nextBoolean()) {
            return Stream.generate(() -> draw(random, depth - 1))
                    .limit(random.nextInt(5))
                    .toList();
        }
        byte[] bytes = new byte[List.of(0, 1, 1, 2, 54, 55, 56, 255, 256).get(random.nextInt(9))];
        random.nextBytes(bytes);
        return HexText.bare(bytes);
    }

    @Test
    void integersAtEveryPowerOfTwoComeBack() {
        for (int bits = 0; bits <= 256; bits++) {
            for (BigInteger value :
                    List.of(BigInteger.TWO.pow(bits), BigInteger.TWO.pow(bits).subtract(BigInteger.ONE))) {
                assertThat(new RlpReader(new RlpWriter(0).integer(value).toBytes(), 0).integer())
                        .isEqualTo(value);
            }
        }
    }
}
