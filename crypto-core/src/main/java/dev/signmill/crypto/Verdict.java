package dev.signmill.crypto;

/** The answer to a verification. Only {@link #VALID} means yes; the others say why not. */
public enum Verdict {
    /** The key signed this. */
    VALID,

    /** The signature does not fit, or its numbers are out of range. */
    INVALID,

    /** An ECDSA signature that fits but has a high S, as OpenSSL and cloud KMSs produce half the time. */
    HIGH_S,

    /** The public key's bytes are not the encoding of a point on the curve. */
    BAD_PUBLIC_KEY;

    /** Whether this is {@link #VALID}. */
    public boolean isValid() {
        return this == VALID;
    }
}
