package dev.signmill.kafka;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;

/** What a topic's settings say about requests that could be lost, or answered twice. */
record Retention(String topic, Config config) {
    private static final Duration USUAL_OFFSETS = Duration.ofDays(7);

    Optional<String> compactionWarning() {
        return policy().contains(TopicConfig.CLEANUP_POLICY_COMPACT)
                ? Optional.of("topic '" + topic + "' is compacted, so a record can be removed unread when a later one "
                        + "has its key; set cleanup.policy=delete")
                : Optional.empty();
    }

    /**
     * A segment takes records for segment.ms, and is deleted retention.ms after its last one. So a request can stay for
     * the sum, and is answered again if the group's offsets go first.
     *
     * @param broker its settings, if it would show them
     */
    Optional<String> expiryWarning(Optional<Config> broker) {
        Optional<Duration> known = broker.flatMap(settings -> value(settings, "offsets.retention.minutes"))
                .map(minutes -> Duration.ofMinutes(Long.parseLong(minutes)));
        Duration offsets = known.orElse(USUAL_OFFSETS);
        Duration retention = millis(TopicConfig.RETENTION_MS_CONFIG);
        Duration longest = retention.plus(millis(TopicConfig.SEGMENT_MS_CONFIG));
        boolean forEver = retention.isNegative() || !policy().contains(TopicConfig.CLEANUP_POLICY_DELETE);
        if (!forEver && longest.compareTo(offsets) < 0) {
            return Optional.empty();
        }
        return Optional.of("topic '" + topic + "' can keep a request for " + (forEver ? "ever" : hours(longest))
                + ", but an idle group's offsets expire after " + hours(offsets)
                + (known.isPresent() ? "" : " by default") + ", and old requests would then be answered again; "
                + "keep retention.ms plus segment.ms below the broker's offsets.retention.minutes");
    }

    private String policy() {
        return value(config, TopicConfig.CLEANUP_POLICY_CONFIG).orElse(TopicConfig.CLEANUP_POLICY_DELETE);
    }

    /** Kafka's default is a week for both. */
    private Duration millis(String name) {
        return value(config, name).map(Long::parseLong).map(Duration::ofMillis).orElse(Duration.ofDays(7));
    }

    private static Optional<String> value(Config settings, String name) {
        return Optional.ofNullable(settings.get(name)).map(ConfigEntry::value).map(String::strip);
    }

    private static String hours(Duration time) {
        BigDecimal hours = BigDecimal.valueOf(time.toSeconds()).divide(BigDecimal.valueOf(3600), 2, RoundingMode.UP);
        return hours.stripTrailingZeros().toPlainString() + " h";
    }
}
