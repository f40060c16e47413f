package dev.signmill.chains.addresses;

import dev.signmill.chains.Address;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.internal.encoding.Base58Check;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An account or a contract: the byte {@code 41}, then the 20 of the key's Ethereum address. It prints in Base58Check. */
public final class TronAddress implements Address {
    private static final byte PREFIX = 0x41;
    private static final int SIZE = 21;
    private static final int BASE58_LENGTH = 34;

    private final byte[] bytes;

    private TronAddress(byte[] bytes) {
        this.bytes = bytes;
    }

    /**
     * Reads the form {@code T…} with its checksum, or the 42 hex digits that nodes write, which have none.
     *
     * @throws BadPayloadException for anything else
     */
    public static TronAddress parse(String text) {
        byte[] bytes = null;
        if (text.length() == BASE58_LENGTH) {
            bytes = Base58Check.decode(text).orElse(null);
        } else if (text.length() == 2 * SIZE) {
            bytes = HexText.parse(text, 0);
        }
        if (bytes == null || !isAddress(bytes)) {
            throw Refusals.because(Refusals.shown(text)
                    + " is not a TRON address, or fails its checksum; copy all 34 characters again, from the T on");
        }
        return new TronAddress(bytes);
    }

    /**
     * The address with these bytes.
     *
     * @throws BadPayloadException unless there are 21 that start with {@code 41}
     */
    public static TronAddress fromBytes(byte[] bytes) {
        if (!isAddress(bytes)) {
            throw Refusals.because("is not a TRON address; give 21 bytes that start with 41");
        }
        return new TronAddress(bytes.clone());
    }

    /** The account of a key. */
    public static TronAddress of(NonZeroPoint publicKey) {
        return new TronAddress(ByteBuffer.allocate(SIZE)
                .put(PREFIX)
                .put(EthereumAddress.of(publicKey).toBytes())
                .array());
    }

    private static boolean isAddress(byte[] bytes) {
        return bytes.length == SIZE && bytes[0] == PREFIX;
    }

    @Override
    public Chain chain() {
        return Chain.TRON;
    }

    @Override
    public byte[] toBytes() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TronAddress address && Arrays.equals(bytes, address.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return Base58Check.encode(bytes);
    }
}
