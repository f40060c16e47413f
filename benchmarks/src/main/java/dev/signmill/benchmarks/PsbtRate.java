package dev.signmill.benchmarks;

import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;

/** One PSBT of P2WPKH inputs with their parents, from base64 to base64, beside bitcoinj signing its transaction. */
final class PsbtRate {
    private static final Coin AMOUNT = Coin.valueOf(100_000);
    private static final int WARM_UP_TURNS = 3;
    private static final int TURNS = 7;

    /** Ours is so short that each turn takes the mean of several. */
    private static final int REPEATS = 25;

    private final ECKey peerKey = new ECKey();
    private final SigningKey key =
            SigningKey.fromBytes(peerKey.getPrivKeyBytes()).orElseThrow();
    private final SignerKey signer = SignerKey.single(key.publicKey());
    private final byte[] unsigned;
    private final String psbt;

    private PsbtRate(int inputs) {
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

    static void run(int inputs) {
        Engine.shared().warmUp().join();
        PsbtRate rate = new PsbtRate(inputs);
        if (!rate.withBitcoinj().equals(rate.sign(true).signedTransaction())) {
            throw new IllegalStateException("bitcoinj and Signmill signed differently");
        }
        double[][] millis = new double[4][TURNS];
        for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            int at = Math.max(0, turn);
            millis[0][at] = millis(1, rate::withBitcoinj);
            millis[1][at] = millis(REPEATS, () -> rate.sign(false));
            millis[2][at] = millis(REPEATS, () -> rate.sign(true));
            Plan plan = rate.plan(false);
            millis[3][at] = millis(REPEATS, () -> rate.signatures(plan));
        }
        System.out.printf(
                "%,d inputs, one thread, %d lanes; medians of %d turns%n",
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

    private Plan plan(boolean finalizing) {
        Psbt parsed = Psbt.parse(psbt);
        return Payload.of(finalizing ? parsed.finalizing() : parsed).plan(signer, List.of());
    }

    private List<Signature> signatures(Plan plan) {
        var operations = plan.needs().stream()
                .map(need -> Ecdsa.signing(key, need.digest()))
                .toList();
        return Engine.shared().run(operations).stream().map(Signature::ecdsa).toList();
    }

    private Answer sign(boolean finalizing) {
        Plan plan = plan(finalizing);
        Answer answer = plan.assemble(signatures(plan));
        if (!Objects.requireNonNull(answer.psbt()).complete()) {
            throw new IllegalStateException("the PSBT is not complete");
        }
        return answer;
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
