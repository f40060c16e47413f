package dev.signmill.policy.internal.access;

import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.gate.Gate;

/** Leads from a guard to the gate behind it. */
public final class Guards {
    private static final HiddenField<Gate> GATE = new HiddenField<>(Guard.class, "gate", Gate.class);

    private Guards() {}

    public static Gate gateOf(Guard guard) {
        return GATE.of(guard);
    }
}
