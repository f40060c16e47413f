package dev.signmill.keystore;

import java.util.Locale;

/** A way of signing. Each prints as its lower-case name, as on the command line and the wire. Later releases may add more. */
public enum Scheme {
    /** ECDSA with RFC 6979 nonces and a low S. */
    ECDSA,

    /** BIP-340. */
    SCHNORR,

    /** BIP-340 under the key with BIP-341's tweak. */
    TAPROOT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
