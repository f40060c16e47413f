package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real node judges what is signed. */
@Tag("slow")
class RegtestTest {
    private static final long COIN = 10_000_000;
    private static final long FEE = 20_000;

    @Test
    void acceptsASpendOfEachScriptKindAndRefusesADamagedOne(@TempDir Path folder) throws Exception {
        List<Lock> locks = new ArrayList<>(
                Stream.of(Lock.Kind.values()).map(kind -> kind.of(Wallet.ALICE)).toList());
        locks.add(Lock.Kind.TAPROOT.of(Wallet.ALICE).with("03", Draft.int32(1)));
        locks.add(Lock.Kind.TAPROOT_MULTI_A.of(Wallet.ALICE).with("03", Draft.int32(1)));
        // The largest multisig of P2SH and of P2WSH, whose script and key count need longer pushes.
        locks.add(Lock.multisig(2, crowd(15)).inP2sh());
        locks.add(Lock.multisig(2, crowd(20)).inP2wsh());
        try (Regtest node = new Regtest(folder)) {
            node.fillWallet();
            Transaction parent = node.pay(
                    locks.stream().map(lock -> new Output(COIN, lock.script())).toList());
            Draft all = new Draft().version(2).pay(Draft.STRANGER, locks.size() * (COIN - FEE));
            for (int i = 0; i < locks.size(); i++) {
                Draft one = new Draft().spend(locks.get(i), parent, i).pay(Draft.STRANGER, COIN - FEE);
                if (!Wallet.ALICE.sign(one.psbt()).psbt().complete()) {
                    one.signedBy(Wallet.CAROL);
                }
                String signed = Wallet.ALICE.finish(one).signedTransaction();
                assertThat(node.verdict(signed)).as("lock %d", i).isEqualTo("allowed");
                assertThat(node.verdict(damaged(signed)))
                        .as("lock %d, damaged", i)
                        .contains("script-verify-flag");
                all.spend(locks.get(i), parent, i);
            }
            Answer whole = Wallet.ALICE.finish(all.signedBy(Wallet.CAROL));
            assertThat(node.mine(whole.signedTransaction())).contains(whole.transactionId());
        }
    }

    private static List<NonZeroPoint> crowd(int size) {
        return IntStream.rangeClosed(1, size)
                .mapToObj(i -> (i == 3 ? Wallet.CAROL : i == size ? Wallet.ALICE : Wallet.single(i)).point())
                .toList();
    }

    /** With one bit changed inside the first signature. */
    private static String damaged(String signed) {
        Transaction transaction = Transaction.read(hex(signed), Place.of(""));
        Input input = transaction.inputs().get(0);
        input.witness().stream().filter(item -> item.length > 0).findFirst().orElse(input.scriptSig())[20] ^= 1;
        return Draft.HEX.formatHex(transaction.toBytes());
    }
}
