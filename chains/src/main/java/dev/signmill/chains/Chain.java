package dev.signmill.chains;

import java.util.Locale;

/** A family of networks with one transaction format. Each prints as its lower-case name. Later releases may add more. */
public enum Chain {
    /** Ethereum and every network with its transactions; a chain id tells them apart. */
    ETHEREUM,
    BITCOIN,
    TRON;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
