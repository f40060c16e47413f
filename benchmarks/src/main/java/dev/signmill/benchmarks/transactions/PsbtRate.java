package dev.signmill.benchmarks.transactions;

import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;

/** One PSBT of P2WPKH inputs with their parents, from base64 to base64 through the pipeline, beside bitcoinj signing its transaction. */
public final class PsbtRate {
    private static final Coin AMOUNT = Coin.valueOf(100_000);
    private static final int WARM_UP_TURNS = 3;
    private static final int TURNS = 7;

    /** Ours is so short that each turn takes the mean of several. */
    private static final int REPEATS = 25;

    private final ECKey peerKey = new ECKey();
    private final SigningKey key =
            SigningKey.fromBytes(peerKey.getPrivKeyBytes()).orElseThrow();
    private final Pipeline pipeline;
    private final byte[] unsigned;
    private final String psbt;

    private PsbtRate(int inputs, KeyStore store, Pipeline pipeline) {
        this.pipeline = pipeline;
        store.importKey("hot", key, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        Script script = ScriptBuilder.createP2WPKHOutputScript(peerKey);
        Script stranger = ScriptBuilder.createP2WPKHOutputScript(new ECKey());
        Transaction transaction = new Transaction();
        List<Transaction> parents = new ArrayList<>();
        for (int i = 0; i < inputs; i++) {
            Transaction parent = new Transaction();
            parent.addInput(Sha256Hash.of(new byte[1]), i, ScriptBuilder.createEmpty());
            parent.addOutput(AMOUNT, script);
            parent.addOutput(AMOUNT, stranger);
            transaction.addInput(parent.getOutput(0));
            parents.add(parent);
        }
        transaction.addOutput(AMOUNT.multiply(inputs).divide(2), stranger);
        transaction.addOutput(AMOUNT.multiply(inputs).divide(100).multiply(49), script);
        unsigned = transaction.serialize();
        ByteWriter out = new ByteWriter(0)
                .put(HexFormat.of().parseHex("70736274ff0100"))
                .sized(unsigned)
                .int8(0);
        for (Transaction parent : parents) {
            out.int8(1).int8(0).sized(parent.serialize());
            out.int8(1).int8(1).sized(parent.getOutput(0).serialize()).int8(0);
        }
        psbt = Base64.getEncoder().encodeToString(out.int8(0).int8(0).toBytes());
    }

    public static void run(int inputs) throws IOException {
        Engine.shared().warmUp().join();
        try (Scratch scratch = new Scratch();
                Passphrase passphrase = Passphrase.of(Scratch.PASSPHRASE.toCharArray());
                KeyStore store = KeyStore.create(scratch.store(), passphrase);
                Pipeline pipeline = Pipeline.builder().store(store).workers(1).build()) {
            compare(new PsbtRate(inputs, store, pipeline), inputs);
        }
    }

    private static void compare(PsbtRate rate, int inputs) {
        if (!rate.withBitcoinj().equals(rate.sign(true).signedTransaction().orElseThrow())) {
            throw new IllegalStateException("bitcoinj and Signmill signed differently");
        }
        double[][] millis = new double[4][TURNS];
        for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            int at = Math.max(0, turn);
            millis[0][at] = millis(1, rate::withBitcoinj);
            millis[1][at] = millis(REPEATS, () -> rate.sign(false));
            millis[2][at] = millis(REPEATS, () -> rate.sign(true));
            millis[3][at] = millis(REPEATS, () -> rate.signatures(inputs));
        }
        System.out.printf(
                "%,d inputs, one at a time, %d lanes; medians of %d turns%n",
                inputs, Engine.shared().lanes(), TURNS);
        String[] names = {"bitcoinj", "Signmill", "Signmill, verified and finalized", "The signatures alone"};
        for (int i = 0; i < names.length; i++) {
            Arrays.sort(millis[i]);
            double median = millis[i][TURNS / 2];
            System.out.printf("%-34s %8.1f ms %6.1f×%n", names[i], median, millis[0][TURNS / 2] / median);
        }
    }

    private static double millis(int repeats, Runnable work) {
        long start = System.nanoTime();
        for (int i = 0; i < repeats; i++) {
            work.run();
        }
        return (System.nanoTime() - start) / 1e6 / repeats;
    }

    private void signatures(int count) {
        Engine.shared()
                .run(IntStream.range(0, count)
                        .mapToObj(i -> Ecdsa.signing(
                                key, ByteBuffer.allocate(32).putInt(i).array()))
                        .toList());
    }

    private Result.Signed sign(boolean finalizing) {
        Psbt parsed = Psbt.parse(psbt);
        Result result = pipeline.submit(Request.sign("hot", Payload.of(finalizing ? parsed.finalizing() : parsed)))
                .block();
        if (result instanceof Result.Signed signed && signed.isComplete()) {
            return signed;
        }
        throw new IllegalStateException("the PSBT is not complete: " + result);
    }

    private String withBitcoinj() {
        Transaction transaction = Transaction.read(ByteBuffer.wrap(unsigned));
        Script code = ScriptBuilder.createP2PKHOutputScript(peerKey);
        for (int i = 0; i < transaction.getInputs().size(); i++) {
            var signature =
                    transaction.calculateWitnessSignature(i, peerKey, code, AMOUNT, Transaction.SigHash.ALL, false);
            transaction.replaceInput(
                    i, transaction.getInput(i).withWitness(TransactionWitness.redeemP2WPKH(signature, peerKey)));
        }
        return HexFormat.of().formatHex(transaction.serialize());
    }
}
