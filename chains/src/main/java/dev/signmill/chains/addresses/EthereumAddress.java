package dev.signmill.chains.addresses;

import dev.signmill.chains.Address;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An account or a contract: 20 bytes. It prints with EIP-55's checksum. */
public final class EthereumAddress implements Address {
    private static final int SIZE = 20;

    private final byte[] bytes;

    /** Computed on first use. Threads may race to do so: a string is immutable. */
    private @Nullable String text;

    private EthereumAddress(byte[] bytes) {
        this.bytes = bytes;
    }

    /**
     * Reads {@code 0x} and 40 hex digits. Mixed case must be EIP-55's checksum; one case alone carries none.
     *
     * @throws BadPayloadException for anything else
     */
    public static EthereumAddress parse(String text) {
        byte[] bytes = text.length() == 2 + 2 * SIZE && text.startsWith("0x") ? HexText.parse(text, 2) : null;
        if (bytes == null) {
            throw Refusals.because(Refusals.shown(text) + " is not an Ethereum address; give 0x and 40 hex digits");
        }
        EthereumAddress address = new EthereumAddress(bytes);
        if (hasMixedCase(text)) {
            if (!Arrays.equals(address.withChecksum(), text.getBytes(StandardCharsets.ISO_8859_1))) {
                // The right case is not shown: whoever pasted it back would defeat the checksum.
                throw Refusals.because(text + " fails its EIP-55 checksum; copy the address again from its source");
            }
            address.text = text;
        }
        return address;
    }

    /**
     * The address with these bytes.
     *
     * @throws BadPayloadException unless there are 20
     */
    public static EthereumAddress fromBytes(byte[] bytes) {
        if (bytes.length != SIZE) {
            throw Refusals.because("an address of " + bytes.length + " bytes is not Ethereum's; give exactly 20");
        }
        return new EthereumAddress(bytes.clone());
    }

    /** The account of a key. */
    public static EthereumAddress of(NonZeroPoint publicKey) {
        return new EthereumAddress(Arrays.copyOfRange(Keccak.hash(publicKey.toUncompressed(), 1, 64), 12, 32));
    }

    /** Among hex digits, only letters have bit 6, and bit 5 is their case. Branches would be mispredicted here. */
    private static boolean hasMixedCase(String text) {
        int lower = 0;
        int upper = 0;
        for (int i = 2; i < text.length(); i++) {
            int c = text.charAt(i);
            lower |= c & (c << 1);
            upper |= c & ~(c << 1);
        }
        return (lower & upper & 0x40) != 0;
    }

    @Override
    public Chain chain() {
        return Chain.ETHEREUM;
    }

    @Override
    public byte[] toBytes() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EthereumAddress address && Arrays.equals(bytes, address.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        String known = text;
        if (known == null) {
            known = new String(withChecksum(), StandardCharsets.ISO_8859_1);
            text = known;
        }
        return known;
    }

    /** A letter is in upper case where the hash of the lower-case digits has a nibble of 8 or more. */
    private byte[] withChecksum() {
        byte[] digits = HexText.ascii(bytes, 2);
        byte[] hash = Keccak.hash(digits, 2, 2 * SIZE);
        for (int i = 0; i < SIZE; i++) {
            // Bit 6 marks a letter, and bit 5 is its case.
            digits[2 + 2 * i] ^= (byte) ((hash[i] >> 2) & (digits[2 + 2 * i] >> 1) & 0x20);
            digits[3 + 2 * i] ^= (byte) ((hash[i] << 2) & (digits[3 + 2 * i] >> 1) & 0x20);
        }
        digits[0] = '0';
        digits[1] = 'x';
        return digits;
    }
}
