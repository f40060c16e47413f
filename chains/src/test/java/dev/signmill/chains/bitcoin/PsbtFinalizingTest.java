package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.crypto.Ecdsa;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bitcoinj.core.Transaction.SigHash;
import org.bitcoinj.crypto.ECKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsbtFinalizingTest {
    private static final Wallet ALICE = Wallet.ALICE;
    private static final Wallet BOB = Wallet.BOB;
    private static final Wallet CAROL = Wallet.CAROL;

    @ParameterizedTest
    @EnumSource
    void onlyOnRequestAndKeepingUtxosAndUnknownFields(Lock.Kind kind) {
        Draft draft = Draft.spending(kind.of(ALICE))
                .input(0, "fc0178", hex("01"))
                .input(0, "fd0001", hex("02"))
                .lastOutput("f0", hex("03"));
        draft.global.put("fc0179", hex("04"));
        if (kind.needsTwo()) {
            assertThat(BOB.finish(draft))
                    .isEqualTo(BOB.sign(draft.psbt()))
                    .matches(answer -> !answer.psbt().complete());
            draft.signedBy(BOB);
        }
        Answer signed = ALICE.sign(draft.psbt());
        assertThat(signed.psbt().complete()).isTrue();
        assertThat(signed.signedTransaction()).isNull();
        assertThat(Draft.inputsOf(signed).get(0))
                .containsAllEntriesOf(draft.inputs.get(0))
                .doesNotContainKeys("07", "08");

        Answer finished = ALICE.finish(draft);
        assertThat(finished.psbt().complete()).isTrue();
        assertThat(finished.transactionId())
                .isEqualTo(org.bitcoinj.core.Transaction.read(ByteBuffer.wrap(hex(finished.signedTransaction())))
                        .getTxId()
                        .toString());
        Map<String, byte[]> finals = Draft.inputsOf(finished).get(0);
        draft.inputs.get(0).keySet().retainAll(List.of("00", "01", "fc0178", "fd0001"));
        draft.input(0, "07", finals.get("07")).input(0, "08", finals.get("08"));
        assertThat(finished.psbt().encoded()).isEqualTo(draft.psbt().toString());
        assertRefused(() -> ALICE.plan(draft), "psbt", "every input is final");
    }

    @Test
    void multisigTakesExactlyEnoughInTheScriptsOrder() {
        Lock lock = Lock.Kind.P2WSH_MULTISIG.of(CAROL.point(), ALICE.point(), BOB.point());
        Draft draft = Draft.spending(lock).signedBy(BOB).signedBy(ALICE).signedBy(CAROL);
        assertThat(witness(ALICE.finish(draft)))
                .containsExactly(
                        new byte[0],
                        signature(draft, CAROL),
                        signature(draft, ALICE),
                        lock.fields().get("05"));
    }

    @Test
    void multiAHasAnItemForEveryKeyInReverse() {
        Draft draft = Draft.spending(Lock.Kind.TAPROOT_MULTI_A.of(ALICE))
                .signedBy(CAROL)
                .signedBy(ALICE);
        assertThat(witness(ALICE.finish(draft)))
                .hasSize(5)
                .startsWith(signature(draft, CAROL), new byte[0], signature(draft, ALICE));
        draft.signedBy(BOB);
        assertThat(witness(ALICE.finish(draft)))
                .hasSize(5)
                .startsWith(new byte[0], signature(draft, BOB), signature(draft, ALICE));
    }

    @Test
    void theKeyPathIsPreferred() {
        Draft draft = Draft.spending(Lock.tree(ALICE.point(), 0xc0, Lock.checkSig(ALICE.point()), hex("51")));
        assertThat(ALICE.plan(draft).needs()).hasSize(2);
        assertThat(witness(ALICE.finish(draft))).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"P2SH_MULTISIG", "P2WSH_MULTISIG", "TAPROOT_MULTI_A"})
    void aDamagedSignatureDoesNotCountButSurvives(Lock.Kind kind) {
        Draft draft = Draft.spending(kind.of(ALICE)).signedBy(BOB);
        for (int place : new int[] {0, 20}) {
            signature(draft, BOB)[place] ^= 1;
            Answer answer = ALICE.finish(draft);
            assertThat(answer).isEqualTo(ALICE.sign(draft.psbt()));
            assertThat(answer.psbt().complete()).isFalse();
            assertThat(Draft.inputsOf(answer).get(0)).containsAllEntriesOf(draft.inputs.get(0));
            signature(draft, BOB)[place] ^= 1;
        }
        signature(draft, BOB)[20] ^= 1;
        assertThat(ALICE.finish(draft.signedBy(CAROL)).signedTransaction())
                .isEqualTo(ALICE.finish(Draft.spending(kind.of(ALICE)).signedBy(CAROL))
                        .signedTransaction())
                .isNotNull();
    }

    @Test
    void ourOwnSignaturesAreVerifiedToo() {
        Plan plan = ALICE.plan(Draft.spending(Lock.Kind.P2WPKH.of(ALICE)).psbt().finalizing());
        assertThat(plan.assemble(List.of(BOB.signature(plan.needs().get(0), new byte[32])))
                        .signedTransaction())
                .isNull();
    }

    @Test
    void aFinalInputIsLeftAloneAndExtractionWaitsForAll() {
        Draft draft = Draft.spending(Lock.Kind.P2SH_P2WPKH.of(ALICE), Lock.Kind.TAPROOT.of(BOB));
        Answer half = ALICE.finish(draft);
        assertThat(half.signedTransaction()).isNull();
        assertThat(half.psbt().complete()).isFalse();
        assertThat(Draft.inputsOf(half).get(0)).containsOnlyKeys("00", "01", "07", "08");
        Answer whole = BOB.sign(Psbt.parse(half.psbt().encoded()).finalizing());
        assertThat(whole.psbt().signedInputs()).containsExactly(1);
        assertThat(whole.signedTransaction())
                .isNotNull()
                .isEqualTo(BOB.finish(draft.signedBy(ALICE)).signedTransaction());
    }

    @Test
    void anothersInputMayHaveAnotherSighashUnlessItsFieldForbidsIt() {
        Draft draft = Draft.spending(Lock.Kind.P2WPKH.of(ALICE), Lock.Kind.P2PKH.of(BOB));
        var peer = org.bitcoinj.core.Transaction.read(
                ByteBuffer.wrap(draft.transaction().toBytes()));
        byte[] signature = peer.calculateSignature(
                        1,
                        ECKey.fromPrivate(BigInteger.valueOf(0xb0b)),
                        Lock.Kind.P2PKH.of(BOB).script(),
                        SigHash.NONE,
                        true)
                .encodeToBitcoin();
        draft.input(1, "02" + BOB.point().toHex(), signature);
        assertThat(ALICE.finish(draft).signedTransaction()).contains(Draft.HEX.formatHex(signature));
        assertThat(ALICE.finish(draft.input(1, "03", Draft.int32(1))).signedTransaction())
                .isNull();
    }

    @Test
    void aValidSignatureByAKeyThatIsNotTheInputsDoesNotCount() {
        Draft draft = Draft.spending(Lock.Kind.P2WPKH.of(ALICE), Lock.Kind.P2WPKH.of(BOB));
        byte[] der = Ecdsa.sign(CAROL.secret, BOB.plan(draft).needs().get(0).digest())
                .toDer();
        draft.input(
                1,
                "02" + CAROL.point().toHex(),
                new ByteWriter(0).put(der).int8(1).toBytes());
        assertThat(ALICE.finish(draft).signedTransaction()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4})
    void aTaprootSignatureWithAnImpossibleTypeDoesNotCount(int type) {
        Draft draft = Draft.spending(Lock.Kind.P2WPKH.of(ALICE), Lock.Kind.TAPROOT.of(BOB))
                .signedBy(BOB);
        draft.input(
                1,
                "13",
                new ByteWriter(0).put(draft.inputs.get(1).get("13")).int8(type).toBytes());
        assertThat(ALICE.finish(draft).signedTransaction()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"20KEYad55b2", "20KEYad", "20KEYac529c", "20KEYac5187", "20KEYba519c", "20KEYac519c51"})
    void anotherLeafWithOurKeyIsSignedButNotFinalized(String script) {
        byte[] leaf =
                hex(script.replace("KEY", Draft.HEX.formatHex(ALICE.point().toXOnly())));
        Answer answer = ALICE.finish(Draft.spending(Lock.tree(Lock.NOBODY, 0xc0, leaf, hex("51"))));
        assertThat(answer.psbt().signedInputs()).containsExactly(0);
        assertThat(answer.psbt().complete()).isFalse();
    }

    @Test
    void aSortedMultisigOfDerivedKeysIsSignedInItsSortedOrder() {
        Wallet master = Wallet.master("sorted");
        List<Wallet> children = IntStream.range(0, 4)
                .mapToObj(master::below)
                .sorted(Comparator.comparing(child -> child.point().toHex()))
                .toList();
        Lock lock =
                Lock.multisig(4, children.stream().map(Wallet::point).toList()).inP2wsh();
        Draft draft = Draft.spending(lock.derived(master, 0)
                        .derived(master, 1)
                        .derived(master, 2)
                        .derived(master, 3))
                .signedBy(master);
        assertThat(witness(master.finish(draft)).subList(1, 5))
                .containsExactlyElementsOf(
                        children.stream().map(child -> signature(draft, child)).toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "21KEYad55b2",
                "21KEYad",
                "5121KEY52ae",
                "0021KEY51ae",
                "5121KEY51af",
                "010121KEY51ae",
                "4c21KEYac"
            })
    void anotherScriptWithOurKeyIsSignedButNotFinalized(String script) {
        Lock lock = Lock.bare(hex(script.replace("KEY", ALICE.point().toHex()))).inP2wsh();
        Answer answer = ALICE.finish(Draft.spending(lock));
        assertThat(answer.psbt().complete()).isFalse();
        assertThat(Draft.inputsOf(answer).get(0))
                .containsOnlyKeys("00", "01", "02" + ALICE.point().toHex(), "05");
    }

    private static byte[] signature(Draft draft, Wallet signer) {
        String x = signer.point().toHex().substring(2);
        return draft.inputs.get(0).entrySet().stream()
                .filter(field -> field.getKey().matches("(020[23]|14)" + x + ".*"))
                .findFirst()
                .orElseThrow()
                .getValue();
    }

    private static List<byte[]> witness(Answer answer) {
        return Transaction.read(hex(answer.signedTransaction()), Place.of(""))
                .inputs()
                .get(0)
                .witness();
    }
}
