package dev.signmill.chains.bitcoin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.signing.Answer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.bitcoinj.core.Transaction.SigHash;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.crypto.TransactionSignature;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** bitcoinj signs the same drawn transactions by itself, and all bytes must agree. It cannot sign Taproot. */
class BitcoinjAgreementTest {
    private static final List<Lock.Kind> KINDS =
            Stream.of(Lock.Kind.values()).filter(kind -> !kind.isTaproot()).toList();

    @Test
    void drawnTransactions() {
        compare(143, 250);
    }

    @Test
    @Tag("soak")
    void manyDrawnTransactions() {
        compare(new Random().nextLong(), 10_000);
    }

    private static void compare(long seed, int count) {
        System.out.println("BitcoinjAgreementTest seed " + seed);
        Random random = new Random(seed);
        for (int i = 0; i < count; i++) {
            DrawnSpend drawn = DrawnSpend.of(random, KINDS);
            var peer = org.bitcoinj.core.Transaction.read(
                    ByteBuffer.wrap(drawn.draft().transaction().toBytes()));
            for (int index = 0; index < drawn.kinds().size(); index++) {
                sign(peer, index, drawn);
            }
            Answer ours = drawn.finish();
            assertThat(ours.signedTransaction()).as("case %d", i).isEqualTo(Draft.HEX.formatHex(peer.serialize()));
            assertThat(ours.transactionId()).isEqualTo(peer.getTxId().toString());
        }
    }

    private static void sign(org.bitcoinj.core.Transaction peer, int index, DrawnSpend drawn) {
        Lock.Kind kind = drawn.kinds().get(index);
        Map<String, byte[]> fields = drawn.draft().inputs.get(index);
        var spent = org.bitcoinj.core.Transaction.read(ByteBuffer.wrap(fields.get("00")))
                .getOutput(1);
        ECKey key = ECKey.fromPrivate(drawn.firstSecret(), kind != Lock.Kind.P2PKH_UNCOMPRESSED);
        boolean segwit = fields.containsKey("01");
        Script code = kind.needsTwo()
                ? Script.parse(fields.get(segwit ? "05" : "04"))
                : segwit ? ScriptBuilder.createP2PKHOutputScript(key) : spent.getScriptPubKey();
        List<TransactionSignature> signatures = Stream.of(key, ECKey.fromPrivate(drawn.secondSecret()))
                .limit(kind.needsTwo() ? 2 : 1)
                .map(signer -> segwit
                        ? peer.calculateWitnessSignature(index, signer, code, spent.getValue(), SigHash.ALL, false)
                        : peer.calculateSignature(index, signer, code, SigHash.ALL, false))
                .toList();
        TransactionInput input = peer.getInput(index);
        if (segwit) {
            input = input.withWitness(
                    kind.needsTwo()
                            ? TransactionWitness.redeemP2WSH(code, signatures.toArray(TransactionSignature[]::new))
                            : TransactionWitness.redeemP2WPKH(signatures.get(0), key));
        }
        Script scriptSig = switch (kind) {
            case P2PK -> ScriptBuilder.createInputScript(signatures.get(0));
            case P2PKH, P2PKH_UNCOMPRESSED -> ScriptBuilder.createInputScript(signatures.get(0), key);
            case P2SH_MULTISIG -> ScriptBuilder.createP2SHMultiSigInputScript(signatures, code);
            case P2SH_P2WPKH, P2SH_P2WSH_MULTISIG ->
                new ScriptBuilder().data(fields.get("04")).build();
            default -> ScriptBuilder.createEmpty();
        };
        peer.replaceInput(index, input.withScriptSig(scriptSig));
    }
}
