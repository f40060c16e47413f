package dev.signmill.formats;

import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.crypto.NonZeroPoint;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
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

    /** The legacy address (BIP-44). */
    public static String p2pkh(NonZeroPoint publicKey, Network network) {
        return BitcoinAddress.p2pkh(publicKey, network.chain).toString();
    }

    /** The legacy address of the uncompressed public key, as wallets had it before 2012 and paper wallets often do. */
    public static String p2pkhUncompressed(NonZeroPoint publicKey, Network network) {
        return BitcoinAddress.p2pkhUncompressed(publicKey, network.chain).toString();
    }

    /**
     * Either legacy address.
     *
     * @deprecated Use {@link #p2pkh(NonZeroPoint, Network)} or {@link #p2pkhUncompressed}, which say which.
     */
    @Deprecated
    public static String p2pkh(NonZeroPoint publicKey, Network network, boolean uncompressed) {
        return uncompressed ? p2pkhUncompressed(publicKey, network) : p2pkh(publicKey, network);
    }

    /** The SegWit address nested in P2SH (BIP-49), which starts with {@code 3}. */
    public static String p2shP2wpkh(NonZeroPoint publicKey, Network network) {
        return BitcoinAddress.p2shP2wpkh(publicKey, network.chain).toString();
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
        String hex = text.replaceFirst("^0[xX]", "").toLowerCase(Locale.ROOT);
        if (hex.chars().allMatch(HexFormat::isHexDigit)) {
            String full = HEX.formatHex(publicKey.toUncompressed());
            return switch (hex.length()) {
                case 40 ->
                    hex.equals(HEX.formatHex(EthereumAddress.of(publicKey).toBytes()));
                case 42 -> hex.equals(HEX.formatHex(TronAddress.of(publicKey).toBytes()));
                default ->
                    List.of(publicKey.toHex(), full, full.substring(2), full.substring(2, 66))
                            .contains(hex);
            };
        }
        return text.equals(tron(publicKey))
                || Stream.of(Network.values())
                        .anyMatch(network -> text.equals(p2pkh(publicKey, network))
                                || text.equals(p2pkhUncompressed(publicKey, network))
                                || text.equals(p2shP2wpkh(publicKey, network))
                                || text.equalsIgnoreCase(p2wpkh(publicKey, network))
                                || text.equalsIgnoreCase(p2tr(publicKey, network)));
    }
}
