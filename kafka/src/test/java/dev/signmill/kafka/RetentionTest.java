package dev.signmill.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetentionTest {
    @ParameterizedTest
    @CsvSource({
        // cleanup.policy, retention.ms, segment.ms, offsets.retention.minutes, the warning
        "delete, 259200000, 86400000, 10080,",
        "delete, 259200000, 86400000, ,",
        "delete, 3600000, 604800000, 10080, for 169 h",
        "delete, 259200000, 86400000, 1440, expire after 24 h",
        "delete, 604800000, 604800000, 43200,",
        "delete, 604800000, 604800000, , after 168 h by default",
        "delete, 1800000, 1800000, 60, for 1 h",
        "delete, 1800000, 1799999, 60,",
        "delete, -1, 1000, 10080, for ever",
        "compact, 1000, 1000, 10080, for ever",
        "'compact,delete', 1000, 1000, 10080,",
        "delete, 9223372036854775807, 9223372036854775807, 10080, can keep"
    })
    void aRequestMustGoBeforeItsGroupsOffsetCan(
            String policy, String retention, String segment, String offsets, String warning) {
        Config topic = new Config(List.of(
                new ConfigEntry("cleanup.policy", policy),
                new ConfigEntry("retention.ms", retention),
                new ConfigEntry("segment.ms", segment)));
        Optional<Config> broker = Optional.ofNullable(offsets)
                .map(minutes -> new Config(List.of(new ConfigEntry("offsets.retention.minutes", minutes))));
        Optional<String> given = new Retention("requests", topic).expiryWarning(broker);
        if (warning == null) {
            assertThat(given).isEmpty();
        } else {
            assertThat(given.orElseThrow()).contains(warning);
        }
    }
}
