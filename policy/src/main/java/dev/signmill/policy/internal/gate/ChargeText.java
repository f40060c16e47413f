package dev.signmill.policy.internal.gate;

import dev.signmill.policy.internal.ledger.Charge;
import dev.signmill.policy.internal.records.JsonText;
import dev.signmill.policy.internal.rules.Limit;
import java.util.IdentityHashMap;

/** Writes charges into records, and keeps what is the same for all of a limit's. For one policy, and one thread at a time. */
final class ChargeText {
    private record Ends(String start, String end) {
        static Ends of(Limit limit) {
            return new Ends(
                    new JsonText(64)
                            .raw("{")
                            .text("limit", limit.name())
                            .text("unit", limit.unit())
                            .toString(),
                    new JsonText(64)
                            .plain("of", limit.number(limit.amount()))
                            .plain("per", limit.window())
                            .raw("}")
                            .toString());
        }
    }

    private final IdentityHashMap<Limit, Ends> known = new IdentityHashMap<>();

    void write(Charge charge, JsonText json) {
        Limit limit = charge.limit();
        Ends ends = known.computeIfAbsent(limit, Ends::of);
        json.raw(ends.start)
                .plain("added", limit.number(charge.added()))
                .plain("used", limit.number(charge.used()))
                .raw(ends.end);
    }
}
