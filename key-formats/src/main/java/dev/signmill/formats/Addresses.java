package dev.signmill.formats;

import dev.signmill.chains.bitcoin.BitcoinAddress;
import dev.signmill.chains.ethereum.EthereumAddress;
import dev.signmill.chains.tron.TronAddress;
import dev.signmill.crypto.NonZeroPoint;
import java.util.HexFormat;
import java.util.stream.Stream;

/** The addresses of a public key. */
public final class Addresses {
    private static final HexFormat HEX = HexFormat.of();

    private Addresses() {}

    /** With {@code 0x} and EIP-55's checksum in the letters' case. */
    public static String ethereum(NonZeroPoint publicKey) {
        return EthereumAddress.of(publicKey).toString();
    }

    /** In Base58Check, which starts with {@code T}. */
    public static String tron(NonZeroPoint publicKey) {
        return TronAddress.of(publicKey).toString();
    }

    /** The legacy address, of the compressed public key or, for keys from old wallets, the uncompressed one. */
    public static String p2pkh(NonZeroPoint publicKey, Network network, boolean uncompressed) {
        return BitcoinAddress.p2pkh(publicKey, network.chain, uncompressed).toString();
    }

    /** The native SegWit address (BIP-84). */
    public static String p2wpkh(NonZeroPoint publicKey, Network network) {
        return BitcoinAddress.p2wpkh(publicKey, network.chain).toString();
    }

    /** The Taproot address with this internal key and no scripts (BIP-86). */
    public static String p2tr(NonZeroPoint publicKey, Network network) {
        return BitcoinAddress.p2tr(publicKey, network.chain).toString();
    }

    /** Whether the text is one of the key's addresses above, on any network, or the key in hex of 32, 33, 64 or 65 bytes. */
    public static boolean matches(NonZeroPoint publicKey, String addressOrKey) {
        String text = addressOrKey.strip();
        String full = HEX.formatHex(publicKey.toUncompressed());
        boolean asHex = Stream.of(
                        ethereum(publicKey).substring(2),
                        publicKey.toHex(),
                        full,
                        full.substring(2),
                        full.substring(2, 66))
                .anyMatch(text.replaceFirst("^0[xX]", "")::equalsIgnoreCase);
        return asHex
                || text.equals(tron(publicKey))
                || Stream.of(Network.values())
                        .anyMatch(network -> text.equals(p2pkh(publicKey, network, false))
                                || text.equals(p2pkh(publicKey, network, true))
                                || text.equalsIgnoreCase(p2wpkh(publicKey, network))
                                || text.equalsIgnoreCase(p2tr(publicKey, network)));
    }
}
