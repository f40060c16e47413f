package dev.signmill.benchmarks.transactions;

import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.RunningStream;
import dev.signmill.chains.addresses.EthereumAddress;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;

/** EIP-1559 transfers, each settled by its nonce, and each to a recipient of its own. */
final class Transfers {
    static final BigInteger GAS = BigInteger.valueOf(21_000);
    static final BigInteger TIP = BigInteger.valueOf(1_000_000_000L);
    static final BigInteger MAX_FEE = BigInteger.valueOf(30_000_000_000L);

    /** The recipient has its checksum, which Signmill checks and web3j does not. The value is below 10 ether. */
    record Transfer(int nonce, String to, BigInteger value) {
        String json() {
            return "{'chainId':1,'nonce':" + nonce + ",'to':'" + to + "','value':'" + value + "','gas':" + GAS
                    + ",'maxFeePerGas':'0x" + MAX_FEE.toString(16) + "','maxPriorityFeePerGas':'0x"
                    + TIP.toString(16) + "'}";
        }
    }

    private Transfers() {}

    static Transfer of(int nonce) {
        SplittableRandom random = new SplittableRandom(nonce);
        byte[] recipient = new byte[20];
        random.nextBytes(recipient);
        return new Transfer(
                nonce, EthereumAddress.fromBytes(recipient).toString(), BigInteger.valueOf(random.nextLong() >>> 1));
    }

    /** Requests for the first so many, by the hot keys in turn. */
    static List<byte[]> lines(int count) {
        return RunningStream.chunks(
                count, i -> "'op':'sign'," + Lines.hotKey(i) + ",'ethereumTransaction':" + of(i).json());
    }
}
