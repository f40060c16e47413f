package dev.signmill.policy.internal.ledger;

import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.policy.internal.rules.Limit;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * A limit that has no room for a request.
 *
 * @param roomIn how long until it has, if nothing else is signed; null for never
 */
public record Excess(
        Limit limit,
        BigInteger needed,
        BigInteger left,
        @Nullable Duration roomIn) {
    /** Given the wall clock. */
    public String explain(Instant now) {
        String start = "the limit " + KeyNames.quoted(limit.name()) + " allows " + limit.number(limit.amount()) + " "
                + limit.unit() + " per " + limit.window() + " and has " + limit.number(left) + " left, but this needs "
                + limit.number(needed);
        if (roomIn == null) {
            return start + "; there will never be room, so split it or raise the limit";
        }
        return start + "; there will be room at "
                + now.plus(roomIn).plusMillis(999).truncatedTo(ChronoUnit.SECONDS);
    }
}
