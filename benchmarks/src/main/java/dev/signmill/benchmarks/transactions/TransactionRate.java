package dev.signmill.benchmarks.transactions;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.RunningStream;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.benchmarks.transactions.Transfers.Transfer;
import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.utils.Numeric;

/** EIP-1559 transfers through {@code signmill stream}, beside web3j signing them and beside the same stream on digests. */
public final class TransactionRate {
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Transfer> transfers =
            IntStream.range(0, Lines.RING).mapToObj(Transfers::of).toList();

    private TransactionRate() {}

    public static void run() throws Exception {
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS);
                RunningStream stream = new RunningStream(scratch)) {
            new TransactionRate().compare(stream);
        }
    }

    private void compare(RunningStream stream) throws Exception {
        List<byte[]> lines = Transfers.lines(transfers.size());
        Turns turns = new Turns(
                stream.side(lines, "signedTransaction"),
                stream.side(Lines.signs(Lines.RING, Lines::hotKey), "signature"),
                Turns.onThreads(
                        Stream.generate(this::web3j).limit(Turns.THREADS).toList()));
        System.out.printf("| Work | A second | Transfers through `stream`, over it |%n| --- | --- | --- |%n");
        System.out.printf("| Transfers through `stream` | %,.0f | |%n", turns.rate(0));
        System.out.printf(
                "| Transfers by web3j, two threads | %,.0f | **%.1f×** |%n", turns.rate(2), turns.ratio(0, 2));
        System.out.printf("| Digests through `stream` | %,.0f | %s |%n", turns.rate(1), turns.share(0, 1));
    }

    /** To the same answer: the signed transaction and its id, in hex. It reads no JSON. */
    private IntSupplier web3j() {
        Credentials key = Credentials.create(ECKeyPair.create(bytes(31)));
        int[] next = {0};
        return () -> {
            Transfer transfer = transfers.get(next[0]++ % transfers.size());
            byte[] signed = TransactionEncoder.signMessage(
                    RawTransaction.createEtherTransaction(
                            1,
                            BigInteger.valueOf(transfer.nonce()),
                            Transfers.GAS,
                            transfer.to(),
                            transfer.value(),
                            Transfers.TIP,
                            Transfers.MAX_FEE),
                    key);
            Workload.require(Numeric.toHexString(signed).length()
                    > Numeric.toHexString(Hash.sha3(signed)).length());
            return 1;
        };
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
