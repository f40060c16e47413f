package dev.signmill.crypto.silentpayments;

import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.internal.encoding.Bech32;
import dev.signmill.crypto.internal.protocol.Hashing;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A receiver's scan key and spend key, the second with its label if it has one. Immutable; it prints as {@code sp1q…}. */
public final class SilentAddress {
    /** Which chain an address is for. */
    public enum Network {
        /** {@code sp}. */
        MAIN("sp"),

        /** {@code tsp}: the testnets and signet. */
        TEST("tsp"),

        /** {@code sprt}. */
        REGTEST("sprt");

        private final String prefix;

        Network(String prefix) {
            this.prefix = prefix;
        }
    }

    private static final int LONGEST = 1_023;
    private static final int KEY = 33;
    private static final int INCOMPATIBLE_VERSION = 31;

    private final NonZeroPoint scanKey;
    private final NonZeroPoint spendKey;
    private final Network network;

    private SilentAddress(NonZeroPoint scanKey, NonZeroPoint spendKey, Network network) {
        this.scanKey = scanKey;
        this.spendKey = spendKey;
        this.network = network;
    }

    /** The address of two public keys. One with a label comes from {@link SilentScanner#address(Network, int)}. */
    public static SilentAddress of(NonZeroPoint scanKey, NonZeroPoint spendKey, Network network) {
        return new SilentAddress(scanKey, spendKey, network);
    }

    /**
     * Empty unless the text is an address for this network. Of versions 1 to 30 the two keys are read, as the BIP asks, and
     * such an address then prints as version 0.
     */
    public static Optional<SilentAddress> parse(String text, Network network) {
        return Bech32.decode(text, LONGEST)
                .filter(decoded ->
                        decoded.variant() == Bech32.BECH32M && decoded.prefix().equals(network.prefix))
                .flatMap(decoded -> keysIn(decoded.digits()))
                .flatMap(keys -> key(keys, 0).flatMap(scan -> key(keys, KEY).map(spend -> of(scan, spend, network))));
    }

    /** B_scan. */
    public NonZeroPoint scanKey() {
        return scanKey;
    }

    /** B_spend, or with a label B_m. */
    public NonZeroPoint spendKey() {
        return spendKey;
    }

    /** Its chain. */
    public Network network() {
        return network;
    }

    private static Optional<byte[]> keysIn(byte[] digits) {
        if (digits.length == 0 || digits[0] == INCOMPATIBLE_VERSION) {
            return Optional.empty();
        }
        return Bech32.toBytes(Arrays.copyOfRange(digits, 1, digits.length))
                .filter(data -> digits[0] == 0 ? data.length == 2 * KEY : data.length >= 2 * KEY);
    }

    private static Optional<NonZeroPoint> key(byte[] keys, int from) {
        return NonZeroPoint.fromBytes(Arrays.copyOfRange(keys, from, from + KEY));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SilentAddress address
                && network == address.network
                && scanKey.equals(address.scanKey)
                && spendKey.equals(address.spendKey);
    }

    @Override
    public int hashCode() {
        return spendKey.hashCode();
    }

    @Override
    public String toString() {
        byte[] keys = Bech32.toDigits(Hashing.concat(scanKey.toBytes(), spendKey.toBytes()));
        return Bech32.BECH32M.encode(network.prefix, Hashing.concat(new byte[] {0}, keys));
    }
}
