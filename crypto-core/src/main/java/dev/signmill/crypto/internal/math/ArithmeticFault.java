package dev.signmill.crypto.internal.math;

/** A result failed a check that no input can make it fail: memory, the processor or the JIT compiler is at fault. */
public final class ArithmeticFault extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public ArithmeticFault(String failedCheck) {
        super("arithmetic fault: " + failedCheck);
    }
}
