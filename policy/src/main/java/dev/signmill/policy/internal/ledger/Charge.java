package dev.signmill.policy.internal.ledger;

import dev.signmill.policy.internal.rules.Limit;
import java.math.BigInteger;

/** What a request added to a limit, and how much of that limit was then used. */
public record Charge(Limit limit, BigInteger added, BigInteger used) {
    public BigInteger left() {
        return limit.amount().subtract(used).max(BigInteger.ZERO);
    }
}
