package dev.signmill.chains.internal.bitcoin.transaction;

/** The byte after a signature, which says what it covers. We sign with the first two only, but verify all. */
public final class HashType {
    /** Taproot's: as {@link #ALL}, with no byte. */
    public static final int DEFAULT = 0;

    public static final int ALL = 1;

    private static final int NONE = 2;
    private static final int SINGLE = 3;
    private static final int ANYONE_CAN_PAY = 0x80;

    private HashType() {}

    /** The type of a signature; −1 where Taproot's spells out the default, which is invalid. */
    public static int of(byte[] signature, boolean taproot) {
        if (taproot && signature.length == 64) {
            return DEFAULT;
        }
        int last = signature[signature.length - 1] & 0xff;
        return last == DEFAULT ? -1 : last;
    }

    /** Whether nodes relay a signature that ends in this byte. */
    public static boolean isDefined(int type) {
        int outputs = type & ~ANYONE_CAN_PAY;
        return outputs >= ALL && outputs <= SINGLE;
    }

    static boolean coversAllInputs(int type) {
        return (type & ANYONE_CAN_PAY) == 0;
    }

    static boolean coversOneOutput(int type) {
        return (type & 0x1f) == SINGLE;
    }

    static boolean coversAllOutputs(int type) {
        return (type & 0x1f) != NONE && !coversOneOutput(type);
    }
}
