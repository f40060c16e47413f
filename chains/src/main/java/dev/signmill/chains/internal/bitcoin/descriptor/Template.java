package dev.signmill.chains.internal.bitcoin.descriptor;

/** A part of a descriptor, which becomes bytes once its keys are derived. Thread-safe. */
@FunctionalInterface
interface Template {
    byte[] script(int branch, int index);
}
