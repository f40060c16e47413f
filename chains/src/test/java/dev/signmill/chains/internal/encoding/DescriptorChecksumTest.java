package dev.signmill.chains.internal.encoding;

import static dev.signmill.testing.Vectors.cases;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.testing.Vectors;
import org.junit.jupiter.api.Test;

class DescriptorChecksumTest {
    @Test
    void bip380() {
        for (JsonNode c : cases(Vectors.json("bip-0380/vectors.json").get("checksums"), 8)) {
            String text = c.get("descriptor").asText();
            if (c.get("valid").asBoolean()) {
                assertThat(DescriptorChecksum.strip(text).map(DescriptorChecksum::append))
                        .hasValueSatisfying(whole -> assertThat(whole).startsWith(text));
            } else {
                assertThat(DescriptorChecksum.strip(text)).as(text).isEmpty();
            }
        }
    }
}
