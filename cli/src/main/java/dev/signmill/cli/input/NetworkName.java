package dev.signmill.cli.input;

import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.formats.Network;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code --network} by the names that Bitcoin's tools have for a network. */
public final class NetworkName implements ITypeConverter<Network> {
    @Override
    public Network convert(String name) {
        return Network.valueOf(new OfAddresses().convert(name).name());
    }

    /** The same, for the chains module's type. */
    public static final class OfAddresses implements ITypeConverter<BitcoinAddress.Network> {
        @Override
        public BitcoinAddress.Network convert(String name) {
            return switch (name.strip().toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "")) {
                case "main", "mainnet", "bitcoin", "btc", "livenet" -> BitcoinAddress.Network.MAIN;
                case "test", "testnet", "testnet3", "testnet4", "signet" -> BitcoinAddress.Network.TEST;
                case "regtest" -> BitcoinAddress.Network.REGTEST;
                default ->
                    throw new TypeConversionException(
                            "give main, test (which is for testnet and signet) or regtest, not '" + name + "'");
            };
        }
    }
}
