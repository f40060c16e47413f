package dev.signmill.pipeline.internal.addresses;

import dev.signmill.chains.Address;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.BitcoinAddress.Network;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.crypto.NonZeroPoint;
import java.util.HexFormat;

/** An address of Ethereum, TRON or Bitcoin, told by its text, and whether it is a public key's. */
public final class AnyAddress {
    private AnyAddress() {}

    /**
     * Bitcoin's may be of any network, and Ethereum's may lack its {@code 0x}, as in a V3 file.
     *
     * @throws BadPayloadException which quotes no text that is long enough to be a secret
     */
    public static Address parse(String address) {
        String text = address.strip();
        String digits = text.regionMatches(true, 0, "0x", 0, 2) ? text.substring(2) : text;
        boolean isHex = digits.chars().allMatch(HexFormat::isHexDigit);
        if (isHex && digits.length() == 40) {
            return EthereumAddress.parse("0x" + digits);
        } else if ((isHex && text.length() == 42) || (text.startsWith("T") && text.length() == 34)) {
            return TronAddress.parse(text);
        }
        for (Network network : Network.values()) {
            try {
                return BitcoinAddress.parse(text, network);
            } catch (BadPayloadException notOfThisNetwork) {
                // The next may have it.
            }
        }
        throw Refusals.because(
                "this is not an Ethereum, TRON or Bitcoin address, or fails its checksum; look for a typo or a cut");
    }

    /** For Bitcoin: as P2PKH of either encoding, P2SH-P2WPKH, P2WPKH, or Taproot with no scripts. */
    public static boolean belongsTo(Address address, NonZeroPoint key) {
        if (!(address instanceof BitcoinAddress)) {
            return address.equals(address instanceof TronAddress ? TronAddress.of(key) : EthereumAddress.of(key));
        }
        byte[] script = address.toBytes();
        if (Scripts.isP2pkh(script)) {
            return address.equals(BitcoinAddress.p2pkh(key, Network.MAIN))
                    || address.equals(BitcoinAddress.p2pkhUncompressed(key, Network.MAIN));
        }
        return address.equals(
                Scripts.isP2sh(script)
                        ? BitcoinAddress.p2shP2wpkh(key, Network.MAIN)
                        : Scripts.isP2wpkh(script)
                                ? BitcoinAddress.p2wpkh(key, Network.MAIN)
                                : BitcoinAddress.p2tr(key, Network.MAIN));
    }
}
