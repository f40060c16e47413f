package dev.signmill.formats;

import java.util.Locale;
import org.bitcoinj.base.BitcoinNetwork;

/** A Bitcoin network, which sets the prefixes of addresses and keys. Each prints as its lower-case name. Later releases may add more. */
public enum Network {
    /** Bitcoin. */
    MAIN(0x00, 0x80, BitcoinNetwork.MAINNET, 0x0488B21E, 0x0488ADE4),
    /** Testnet and signet. */
    TEST(0x6F, 0xEF, BitcoinNetwork.TESTNET, 0x043587CF, 0x04358394),
    /** A local regression-test chain. */
    REGTEST(0x6F, 0xEF, BitcoinNetwork.REGTEST, 0x043587CF, 0x04358394);

    final int p2pkhVersion;
    final int wifVersion;
    final BitcoinNetwork chain;
    final int xpubVersion;
    final int xprvVersion;

    Network(int p2pkhVersion, int wifVersion, BitcoinNetwork chain, int xpubVersion, int xprvVersion) {
        this.p2pkhVersion = p2pkhVersion;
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
