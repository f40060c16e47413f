package dev.signmill.policy.internal.rules;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import java.math.BigInteger;

/** An asset as people speak of it. The network only decides how Bitcoin's addresses are read and written. */
public record NamedAsset(String name, Asset asset, int decimals, BitcoinAddress.Network network) {
    public static NamedAsset unnamed(Asset asset) {
        String place = asset.chainId() == null ? asset.chain().toString() : "chain " + asset.chainId();
        return asset.contract() == null
                ? new NamedAsset(
                        "of the coin of " + place, asset, coinDecimals(asset.chain()), BitcoinAddress.Network.MAIN)
                : new NamedAsset(
                        "base units of the token " + asset.contract() + " on " + place,
                        asset,
                        0,
                        BitcoinAddress.Network.MAIN);
    }

    public static int coinDecimals(Chain chain) {
        return switch (chain) {
            case ETHEREUM -> 18;
            case BITCOIN -> 8;
            case TRON -> 6;
        };
    }

    /** In which its fees are paid. */
    public Asset coin() {
        return new Asset(asset.chain(), asset.chainId(), null);
    }

    /** The amount in whole units, and the name. */
    public String words(BigInteger units) {
        return Decimals.write(units, decimals) + " " + name;
    }

    public String show(Address address) {
        return (address instanceof BitcoinAddress script ? script.on(network) : address).toString();
    }

    /** Throws {@code BadPayloadException}. */
    public Address parseAddress(String text) {
        return switch (asset.chain()) {
            case ETHEREUM -> EthereumAddress.parse(text);
            case BITCOIN -> BitcoinAddress.parse(text, network);
            case TRON -> TronAddress.parse(text);
        };
    }
}
