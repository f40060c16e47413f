package dev.signmill.policy.internal.rules;

import java.math.BigInteger;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The most that some keys may spend between them in any stretch of time.
 *
 * @param asset null for a limit on the number of requests
 */
public record Limit(String name, @Nullable NamedAsset asset, BigInteger amount, Duration per, KeySet keys) {
    public static final Duration LONGEST = Duration.ofDays(366);

    /** Rounded down, so that the parts never add up to more than the whole. */
    public Limit sharedBy(int parts) {
        return new Limit(name, asset, amount.divide(BigInteger.valueOf(parts)), per, keys);
    }

    public String unit() {
        return asset == null ? "requests" : asset.name();
    }

    /** In whole units. */
    public String number(BigInteger units) {
        return Decimals.write(units, asset == null ? 0 : asset.decimals());
    }

    /** As a policy would have it, such as {@code 24h}. */
    public String window() {
        long seconds = per.toSeconds();
        if (seconds % 86_400 == 0 && seconds > 86_400) {
            return per.toDays() + "d";
        }
        return seconds % 3600 == 0 ? per.toHours() + "h" : seconds % 60 == 0 ? per.toMinutes() + "m" : seconds + "s";
    }
}
