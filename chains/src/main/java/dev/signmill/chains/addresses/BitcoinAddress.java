package dev.signmill.chains.addresses;

import dev.signmill.chains.Address;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.internal.bitcoin.script.AddressFormat;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Taproot;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whom an output pays: its script. Immutable. A transaction names no network, so the network only decides how this
 * prints, and two are equal when their scripts are.
 */
public final class BitcoinAddress implements Address, Comparable<BitcoinAddress> {
    /** Sets the prefix of an address. Each prints as its lower-case name. Later releases may add more. */
    public enum Network {
        MAIN,
        /** Testnet and signet. */
        TEST,
        REGTEST;

        private AddressFormat format() {
            return switch (this) {
                case MAIN -> new AddressFormat(0x00, 0x05, "bc");
                case TEST -> new AddressFormat(0x6f, 0xc4, "tb");
                case REGTEST -> new AddressFormat(0x6f, 0xc4, "bcrt");
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final byte[] script;
    private final @Nullable Network network;

    private BitcoinAddress(byte[] script, @Nullable Network network) {
        this.script = script;
        this.network = network;
    }

    /**
     * Reads a Base58, Bech32 or Bech32m address.
     *
     * @throws BadPayloadException if it fails its checksum, or belongs to another network
     */
    public static BitcoinAddress parse(String text, Network network) {
        Optional<byte[]> script = network.format().read(text);
        if (script.isPresent()) {
            return new BitcoinAddress(script.get(), network);
        }
        for (Network other : Network.values()) {
            if (other.format().read(text).isPresent()) {
                throw new BadPayloadException(
                        "", "this is an address of the " + other + " network; give one of the " + network + " network");
            }
        }
        throw new BadPayloadException(
                "", "this is not a Bitcoin address, or fails its checksum; look for a typo or a cut");
    }

    /** Any output script, also one that has no address. It is on no network until {@link #on} gives it one. */
    public static BitcoinAddress fromScript(byte[] script) {
        return new BitcoinAddress(script.clone(), null);
    }

    /** The legacy address (BIP-44). */
    public static BitcoinAddress p2pkh(NonZeroPoint publicKey, Network network) {
        return new BitcoinAddress(Scripts.p2pkh(hash160(publicKey.toBytes())), network);
    }

    /** The legacy address of the uncompressed public key, as old wallets have it. */
    public static BitcoinAddress p2pkhUncompressed(NonZeroPoint publicKey, Network network) {
        return new BitcoinAddress(Scripts.p2pkh(hash160(publicKey.toUncompressed())), network);
    }

    /** The native SegWit address (BIP-84). */
    public static BitcoinAddress p2wpkh(NonZeroPoint publicKey, Network network) {
        return new BitcoinAddress(Scripts.witness(0, hash160(publicKey.toBytes())), network);
    }

    /** The SegWit address nested in P2SH (BIP-49). */
    public static BitcoinAddress p2shP2wpkh(NonZeroPoint publicKey, Network network) {
        return new BitcoinAddress(Scripts.p2sh(hash160(p2wpkh(publicKey, network).script)), network);
    }

    /** The Taproot address with this internal key and no scripts (BIP-86). */
    public static BitcoinAddress p2tr(NonZeroPoint publicKey, Network network) {
        return new BitcoinAddress(
                Scripts.witness(1, Taproot.outputKey(publicKey, null).toXOnly()), network);
    }

    /** The same script, to be printed for this network. */
    public BitcoinAddress on(Network network) {
        return new BitcoinAddress(script, network);
    }

    @Override
    public Chain chain() {
        return Chain.BITCOIN;
    }

    /** The output script. */
    @Override
    public byte[] toBytes() {
        return script.clone();
    }

    /** By script, as BIP-69 orders them. */
    @Override
    public int compareTo(BitcoinAddress other) {
        return Arrays.compareUnsigned(script, other.script);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BitcoinAddress address && Arrays.equals(script, address.script);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(script);
    }

    /** The address. With no network, or for a script that has no address, {@code script:} and the script in hex. */
    @Override
    public String toString() {
        return Optional.ofNullable(network)
                .flatMap(known -> known.format().write(script))
                .orElseGet(() -> "script:" + HexFormat.of().formatHex(script));
    }

    private static byte[] hash160(byte[] bytes) {
        return new BitcoinHashes().hash160(bytes);
    }
}
