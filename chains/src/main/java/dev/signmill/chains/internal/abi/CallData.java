package dev.signmill.chains.internal.abi;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.encoding.HexText;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;

/** Tells a token transfer from any other call. */
public final class CallData {
    /** The selector of {@code transfer(address,uint256)}, and the zeros before the last byte of the address's padding. */
    private static final byte[] TRANSFER = Arrays.copyOf(new byte[] {(byte) 0xa9, 0x05, (byte) 0x9c, (byte) 0xbb}, 15);

    private static final int RECIPIENT = 16;
    private static final int AMOUNT = 36;
    private static final int LENGTH = 68;

    private CallData() {}

    /** Of 20 bytes and an unsigned amount of up to 256 bits. */
    public static byte[] transfer(byte[] recipient, BigInteger amount) {
        return ByteBuffer.allocate(LENGTH)
                .put(TRANSFER)
                .put((byte) 0)
                .put(recipient)
                .put(Words.of(amount))
                .array();
    }

    /**
     * A transfer only in the one exact form: a short address shifts the amount, and contracts differ on dirty and trailing bytes.
     *
     * @param prefix what may stand just before the recipient's 20 bytes, beside zero
     * @param address makes the chain's address of those 20 bytes
     */
    public static Effect effect(
            Asset coin,
            Address contract,
            byte[] data,
            BigInteger value,
            byte prefix,
            Function<byte[], Address> address) {
        if (data.length == LENGTH
                && Arrays.equals(data, 0, TRANSFER.length, TRANSFER, 0, TRANSFER.length)
                && (data[RECIPIENT - 1] == 0 || data[RECIPIENT - 1] == prefix)) {
            return new Effect.Transfer(
                    new Asset(coin.chain(), coin.chainId(), contract),
                    address.apply(Arrays.copyOfRange(data, RECIPIENT, AMOUNT)),
                    new BigInteger(1, data, AMOUNT, Words.SIZE));
        }
        return new Effect.Call(
                coin, contract, data.length < 4 ? null : HexText.prefixed(Arrays.copyOf(data, 4)), value);
    }
}
