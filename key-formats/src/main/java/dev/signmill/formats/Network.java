package dev.signmill.formats;

import dev.signmill.chains.addresses.BitcoinAddress;
import java.util.Locale;

/** A Bitcoin network, which sets the prefixes of addresses and keys. Each prints as its lower-case name. Later releases may add more. */
public enum Network {
    /** Bitcoin. */
    MAIN(0x80, BitcoinAddress.Network.MAIN, 0x0488B21E, 0x0488ADE4),
    /** Testnet and signet. */
    TEST(0xEF, BitcoinAddress.Network.TEST, 0x043587CF, 0x04358394),
    /** A local regression-test chain. */
    REGTEST(0xEF, BitcoinAddress.Network.REGTEST, 0x043587CF, 0x04358394);

    final int wifVersion;
    final BitcoinAddress.Network chain;
    final int xpubVersion;
    final int xprvVersion;

    Network(int wifVersion, BitcoinAddress.Network chain, int xpubVersion, int xprvVersion) {
        this.wifVersion = wifVersion;
        this.chain = chain;
        this.xpubVersion = xpubVersion;
        this.xprvVersion = xprvVersion;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
