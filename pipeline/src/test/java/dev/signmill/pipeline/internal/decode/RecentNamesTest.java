package dev.signmill.pipeline.internal.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentNamesTest {
    @Test
    void namesThatShareASlotStayApart() {
        for (String name : List.of("value", "vague", "value", "value", "", "v", "v".repeat(33))) {
            byte[] quoted = ('"' + name + '"').getBytes(StandardCharsets.US_ASCII);
            assertThat(RecentNames.of(quoted, 1, quoted.length - 1)).isEqualTo(name);
        }
    }
}
