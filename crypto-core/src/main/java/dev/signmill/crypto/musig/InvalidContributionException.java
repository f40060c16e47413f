package dev.signmill.crypto.musig;

import java.util.OptionalInt;

/** A key, a nonce or a partial signature that somebody sent is bad. It says who, so that the rest can go on without them. */
public final class InvalidContributionException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
    private static final int NOBODY = -1;

    private final int signer;

    InvalidContributionException(int signer, String what, String fault) {
        super("the " + what + " of signer " + signer + ", counting from 0, " + fault);
        this.signer = signer;
    }

    InvalidContributionException(String message) {
        super(message);
        signer = NOBODY;
    }

    /** The place in the list that was given. Empty if the fault is in a sum, which shows no single signer. */
    public OptionalInt signer() {
        return signer == NOBODY ? OptionalInt.empty() : OptionalInt.of(signer);
    }
}
