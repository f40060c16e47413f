package dev.signmill.pipeline;

import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.protobuf.ProtoWriter;
import dev.signmill.chains.tron.TronTransaction;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;

/** Transactions of {@link Fixture#HOT} on each chain. */
final class Withdrawals {
    static final EthereumAddress LISTED = EthereumAddress.parse("0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed");
    static final EthereumAddress THIEF = EthereumAddress.parse("0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359");
    static final EthereumAddress TOKEN = EthereumAddress.parse("0xdAC17F958D2ee523a2206206994597C13D831ec7");
    static final byte[] OWN_SCRIPT = BitcoinAddress.p2tr(Fixture.HOT.publicKey(), BitcoinAddress.Network.MAIN)
            .toBytes();
    static final byte[] OTHER_SCRIPT = Scripts.witness(0, new byte[20]);

    /** Of each coin that a PSBT spends. */
    static final long SATOSHIS = 100_000;

    private Withdrawals() {}

    /** Its fee is at most that many wei. */
    static EthereumTransaction.Builder ethereum(long nonce, long fee) {
        return EthereumTransaction.builder().chainId(1).nonce(nonce).gas(fee).gasPrice(BigInteger.ONE);
    }

    static String line(String key, long nonce, long wei) {
        String hex = ethereum(nonce, 0)
                .transfer(THIEF, BigInteger.valueOf(wei))
                .build()
                .toHex();
        return "{\"id\":%d,\"op\":\"sign\",\"key\":\"%s\",\"ethereumTransaction\":\"%s\"}\n".formatted(nonce, key, hex);
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Output(long satoshis, byte[] script) {}

    /** It spends the Taproot coins whose bits are set. Every output claims to be the key's own. */
    static Psbt psbt(int coins, List<Output> outputs) {
        ByteWriter unsigned = new ByteWriter(0).int32(2).compact(Integer.bitCount(coins));
        BitSet.valueOf(new long[] {coins}).stream()
                .forEach(coin ->
                        unsigned.put(Fixture.digest(1 + coin)).int32(0).int8(0).int32(-3));
        unsigned.compact(outputs.size());
        outputs.forEach(output -> unsigned.number(output.satoshis, 8).sized(output.script));
        ByteWriter out = new ByteWriter(0)
                .put(HexFormat.of().parseHex("70736274ff0100"))
                .sized(unsigned.int32(0).toBytes())
                .int8(0);
        for (int i = 0; i < Integer.bitCount(coins); i++) {
            out.int8(1)
                    .int8(1)
                    .sized(new ByteWriter(0)
                            .number(SATOSHIS, 8)
                            .sized(OWN_SCRIPT)
                            .toBytes());
            out.int8(1).int8(0x17).sized(Fixture.HOT.publicKey().toXOnly()).int8(0);
        }
        byte[] key = Fixture.HOT.publicKey().toBytes();
        byte[] fingerprint = Arrays.copyOf(new BitcoinHashes().hash160(key), 4);
        outputs.forEach(
                output -> out.int8(34).int8(2).put(key).sized(fingerprint).int8(0));
        return Psbt.parse(out.toBytes());
    }

    /** Below 128 sun; the block tells two such payments apart. */
    static TronTransaction tron(TronAddress owner, int sun, int block) {
        byte[] to = TronAddress.parse("TJENxZm65mfzV9Ak2jLhZ3hJovxZ6KhVJB").toBytes();
        ByteWriter transfer = new ByteWriter(0)
                .put(new ProtoWriter().bytes(1, owner.toBytes()).bytes(2, to).toBytes())
                .int8(0x18)
                .int8(sun);
        byte[] parameter = new ProtoWriter()
                .bytes(1, "type.googleapis.com/protocol.TransferContract".getBytes(StandardCharsets.US_ASCII))
                .bytes(2, transfer.toBytes())
                .toBytes();
        ByteWriter contract = new ByteWriter(0)
                .int8(8)
                .int8(1)
                .put(new ProtoWriter().bytes(2, parameter).toBytes());
        ByteWriter raw = new ByteWriter(0)
                .put(new ProtoWriter()
                        .bytes(1, new byte[] {1, (byte) block})
                        .bytes(4, new byte[] {1, 2, 3, 4, 5, 6, 7, 8})
                        .toBytes())
                .int8(0x40)
                .int8(99)
                .put(new ProtoWriter().bytes(11, contract.toBytes()).toBytes());
        return TronTransaction.fromHex(HexFormat.of().formatHex(raw.toBytes()));
    }
}
