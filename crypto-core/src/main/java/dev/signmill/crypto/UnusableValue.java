package dev.signmill.crypto;

/** One key, scalar or point cannot be used. Unlike an arithmetic fault, this says nothing against the engine. */
final class UnusableValue extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private UnusableValue(String message) {
        super(message);
    }

    static UnusableValue wiped() {
        return new UnusableValue("this secret has been wiped; wipe it only after its last use");
    }

    static UnusableValue damaged() {
        return new UnusableValue("this key or value has changed in memory; load it again, and test the machine");
    }
}
