package dev.signmill.policy.internal.gate;

/** The base of the public guard, which keeps its gate out of the API. */
public abstract class GateHolder {
    final Gate gate;

    protected GateHolder(Gate gate) {
        this.gate = gate;
    }
}
