package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.HdPath;
import dev.signmill.chains.internal.signing.SignatureNeed;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PsbtSigningTest {
    private static final int HARD = Wallet.HARD;
    private static final Wallet ALICE = Wallet.ALICE;
    private static final Wallet MASTER = Wallet.master("signing");
    private static final Lock SEGWIT = Lock.Kind.P2WPKH.of(ALICE);

    @ParameterizedTest
    @EnumSource
    void aKeySignsItsOwnInputsOnceAndNoOthers(Lock.Kind kind) {
        Draft draft = Draft.spending(kind.of(Wallet.single(9)), kind.of(ALICE));
        Answer first = ALICE.sign(draft.psbt());
        assertThat(first.psbt().signedInputs()).containsExactly(1);
        assertThat(first.psbt().complete()).isFalse();
        assertThat(Draft.inputsOf(first).get(0)).containsExactlyEntriesOf(draft.inputs.get(0));
        assertThat(Draft.inputsOf(first).get(1))
                .containsAllEntriesOf(draft.inputs.get(1))
                .hasSize(draft.inputs.get(1).size() + 1);
        assertThat(ALICE.sign(Psbt.parse(first.psbt().encoded()), hex("11".repeat(32))))
                .isEqualTo(first);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "P2PKH_UNCOMPRESSED")
    void aMasterKeyAndItsAccountSignAsTheChildDoes(Lock.Kind kind) {
        int[] path = {48 + HARD, HARD, 5 + HARD, 0, 9};
        Psbt psbt = Draft.spending(kind.of(MASTER.below(path)).derived(MASTER, path))
                .psbt();
        Answer expected = new Wallet(MASTER.below(path).secret, true).sign(psbt);
        Wallet account = MASTER.below(Arrays.copyOf(path, 3));
        assertThat(MASTER.sign(psbt)).isEqualTo(expected);
        assertThat(account.sign(psbt)).isEqualTo(expected);
        assertThat(account.plan(Draft.spending(kind.of(MASTER.below(path)).derived(account, 0, 9)))
                        .needs())
                .extracting(SignatureNeed::path)
                .containsExactly(HdPath.of(0, 9));
        assertRefused(() -> MASTER.below(49 + HARD, HARD, 5 + HARD).plan(psbt), "psbt", "nothing was signed");
    }

    @Test
    void aRefusalSpellsAPathAsItIsGivenForThatKey() {
        int[] path = {84 + Wallet.HARD, 0, 7};
        Draft draft = Draft.spending(Lock.Kind.P2WPKH.of(Wallet.BOB).derived(MASTER, path));
        Wallet.assertRefused(() -> MASTER.plan(draft), "psbt.inputs[0]", "at m/84'/0/7,");
        Wallet.assertRefused(() -> MASTER.below(path[0]).plan(draft), "psbt.inputs[0]", "at 0/7,");
    }

    @Test
    void aCollidingFingerprintIsNotOurs() {
        Lock collision =
                Lock.Kind.P2WPKH.of(Wallet.BOB).with("06" + Wallet.BOB.point().toHex(), MASTER.origin(0, 1));
        Psbt psbt = Draft.spending(
                        collision, Lock.Kind.P2WPKH.of(MASTER.below(0, 1)).derived(MASTER, 0, 1))
                .psbt();
        assertThat(MASTER.pathsNeeded(psbt)).containsExactly(HdPath.of(0, 1));
        assertThat(MASTER.sign(psbt).psbt().signedInputs()).containsExactly(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"P2WPKH", "P2WSH_MULTISIG", "TAPROOT", "TAPROOT_SCRIPT"})
    void ourKeyMustBeInTheScript(Lock.Kind kind) {
        assertRefused(
                () -> MASTER.plan(Draft.spending(kind.of(ALICE).derived(MASTER, 0, 1))),
                "psbt.inputs[0]",
                "our key at m/0/1");
        assertRefused(() -> Wallet.single(9).plan(Draft.spending(kind.of(ALICE))), "psbt", "nothing was signed");
    }

    @Test
    void eachOfOurKeysSignsAMultisig() {
        for (Lock.Kind kind : List.of(Lock.Kind.P2SH_MULTISIG, Lock.Kind.TAPROOT_MULTI_A)) {
            Lock lock = kind.of(MASTER.at(1), ALICE.point(), MASTER.at(2))
                    .derived(MASTER, 1)
                    .derived(MASTER, 2);
            assertThat(MASTER.plan(Draft.spending(lock)).needs()).hasSize(2);
            assertThat(MASTER.finish(Draft.spending(lock)).signedTransaction()).isNotNull();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"P2PKH", "P2WPKH", "TAPROOT", "TAPROOT_SCRIPT"})
    void anotherSighashIsRefusedNotOverridden(Lock.Kind kind) {
        for (int type : new int[] {kind.isTaproot() ? 4 : 0, 2, 3, 0x81, 0x82, 0x83, 0x101, -1}) {
            Draft draft = Draft.spending(kind.of(ALICE)).input(0, "03", Draft.int32(type));
            assertRefused(() -> ALICE.plan(draft), "psbt.inputs[0].sighash_type", "only ALL");
        }
    }

    @Test
    void aDefaultSignatureHas64BytesAndAllAddsOne() {
        Lock lock = Lock.Kind.TAPROOT.of(ALICE);
        Draft draft = Draft.spending(lock, lock.with("03", Draft.int32(0)), lock.with("03", Draft.int32(1)))
                .signedBy(ALICE);
        assertThat(draft.inputs.get(0).get("13")).hasSize(64);
        assertThat(draft.inputs.get(1).get("13")).hasSize(64);
        assertThat(draft.inputs.get(2).get("13")).hasSize(65).endsWith(1);
    }

    @Test
    void scriptsMustHashToWhatIsSpent() {
        byte[] other = Lock.multisig(1, List.of(ALICE.point())).script();
        for (Lock.Kind kind : List.of(Lock.Kind.P2SH_MULTISIG, Lock.Kind.P2SH_P2WPKH, Lock.Kind.P2WPKH)) {
            assertRefused(
                    () -> ALICE.plan(Draft.spending(kind.of(ALICE).with("04", other))),
                    "psbt.inputs[0].redeem_script",
                    "does not hash");
        }
        for (Lock.Kind kind : List.of(Lock.Kind.P2WSH_MULTISIG, Lock.Kind.P2SH_P2WSH_MULTISIG, Lock.Kind.P2PKH)) {
            assertRefused(
                    () -> ALICE.plan(Draft.spending(kind.of(ALICE).with("05", other))),
                    "psbt.inputs[0].witness_script",
                    "does not hash");
        }
        assertRefused(
                () -> ALICE.plan(Draft.spending(Lock.bare(new byte[521]).inP2sh())),
                "psbt.inputs[0].redeem_script",
                "520");
        assertRefused(
                () -> ALICE.plan(Draft.spending(Lock.bare(new byte[10_001]).inP2wsh())),
                "psbt.inputs[0].witness_script",
                "10000");
    }

    @Test
    void theScriptChoosesTheAlgorithmNotTheUtxoField() {
        assertThat(ALICE.finish(Draft.spending(SEGWIT).input(0, "01", null)).signedTransaction())
                .isNotNull()
                .isEqualTo(ALICE.finish(Draft.spending(SEGWIT).input(0, "00", null))
                        .signedTransaction());
        Lock legacy = Lock.Kind.P2PKH.of(ALICE);
        assertThat(ALICE.finish(Draft.spending(legacy).input(0, "01", Draft.utxo(Draft.COIN, legacy.script())))
                        .signedTransaction())
                .isNotNull()
                .isEqualTo(ALICE.finish(Draft.spending(legacy)).signedTransaction());
    }

    @Test
    void whatFollowsFromOurKeyMayBeLeftOut() {
        Map.of(Lock.Kind.P2SH_P2WPKH, "04", Lock.Kind.TAPROOT, "17", Lock.Kind.TAPROOT_KEY_WITH_TREE, "18")
                .forEach((kind, field) -> assertThat(
                                ALICE.finish(Draft.spending(kind.of(ALICE)).input(0, field, null)))
                        .isEqualTo(ALICE.finish(Draft.spending(kind.of(ALICE)))));
    }

    @Test
    void uncompressedKeysAreRefusedInSegwit() {
        byte[] hash = new BitcoinHashes().hash160(ALICE.point().toUncompressed());
        Lock program = new Lock(Scripts.witness(0, hash), true, Map.of());
        Script withCosigner = new ScriptBuilder()
                .number(1)
                .data(ALICE.point().toBytes())
                .data(Wallet.BOB.point().toUncompressed())
                .number(2)
                .op(0xae)
                .build();
        for (Lock lock : List.of(
                program, program.inP2sh(), Lock.bare(withCosigner.program()).inP2wsh())) {
            assertRefused(() -> ALICE.plan(Draft.spending(lock)), "psbt.inputs[0]", "uncompressed key");
        }
    }

    @Test
    void theTweakMustGiveTheOutputKey() {
        Draft draft = Draft.spending(Lock.Kind.TAPROOT.of(ALICE).with("18", new byte[32]));
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[0].tap_internal_key", "tap_merkle_root");
        assertRefused(() -> ALICE.plan(draft.input(0, "17", null)), "psbt", "nothing was signed");
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0, 2", "1, 1", "32, 1", "64, 1"})
    void aControlBlockMustLeadToTheOutputKey(int place, int flip) {
        Draft draft = Draft.spending(Lock.Kind.TAPROOT_SCRIPT.of(ALICE));
        String key = draft.inputs.get(0).keySet().stream()
                .filter(k -> k.startsWith("15"))
                .findFirst()
                .orElseThrow();
        byte[] damaged = hex(key);
        damaged[1 + place] ^= (byte) flip;
        draft.input(0, Draft.HEX.formatHex(damaged), draft.inputs.get(0).remove(key));
        assertRefused(() -> ALICE.plan(draft), "psbt.inputs[0].tap_leaf_script", "control block");
    }

    @Test
    void aLeafIsSignedUntweakedAndOnlyUnderVersionC0() {
        byte[] script = Lock.checkSig(ALICE.point());
        assertThat(Draft.spending(Lock.tree(Lock.NOBODY, 0xc0, script, hex("51")))
                        .signedBy(ALICE)
                        .inputs
                        .get(0))
                .containsKey("14" + Draft.HEX.formatHex(ALICE.point().toXOnly())
                        + Draft.HEX.formatHex(Lock.leafHash(0xc0, script)));
        assertRefused(
                () -> ALICE.plan(Draft.spending(Lock.tree(Lock.NOBODY, 0xc2, script, hex("51")))),
                "psbt.inputs[0].tap_leaf_script",
                "other than c0");
    }

    @Test
    void aCodeSeparatorIsRefused() {
        Lock segwit = Lock.bare(hex("ab21" + ALICE.point().toHex() + "ac")).inP2wsh();
        Lock leaf =
                Lock.tree(Lock.NOBODY, 0xc0, hex("ab" + Draft.HEX.formatHex(Lock.checkSig(ALICE.point()))), hex("51"));
        for (Lock lock : List.of(segwit, leaf)) {
            assertRefused(() -> ALICE.plan(Draft.spending(lock)), "psbt.inputs[0]", "OP_CODESEPARATOR");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"P2WPKH", "TAPROOT"})
    void aBadSignatureUnderOurKeyIsReplaced(Lock.Kind kind) {
        Draft draft = Draft.spending(kind.of(ALICE)).signedBy(ALICE);
        String good = draft.psbt().toString();
        byte[] signature = draft.inputs
                .get(0)
                .get(kind.isTaproot() ? "13" : "02" + ALICE.point().toHex());
        for (int place : new int[] {20, signature.length - 1}) {
            signature[place] ^= 2;
            assertThat(ALICE.sign(draft.psbt()).psbt().encoded()).isEqualTo(good);
            signature[place] ^= 2;
        }
    }

    @Test
    void version2IsAnsweredAsSuchWithItsModifiableFlagsCleared() {
        Draft draft = Draft.spending(SEGWIT).version(2);
        draft.global.put("06", hex("ff"));
        PsbtDocument signed =
                PsbtReader.read(ALICE.sign(Psbt.parse(draft.bytes())).psbt().binary());
        assertThat(signed.version()).isEqualTo(2);
        assertThat(signed.global().get(FieldType.TX_MODIFIABLE)).containsExactly(0xfc);
    }

    @Test
    void version2SignsItsLockTimeAndAnAbsentSequence() {
        Draft plain = Draft.spending(SEGWIT);
        plain.spent.replaceAll(input -> new Input(input.outpoint(), input.scriptSig(), -1, List.of()));
        plain.lockTime = 800_000;
        String expected = ALICE.finish(plain).signedTransaction();
        plain.lockTime = 5;
        String text = Draft.HEX.formatHex(
                plain.version(2).input(0, "12", Draft.int32(800_000)).bytes());
        assertThat(text).contains("011004ffffffff");
        Answer answer =
                ALICE.sign(Psbt.parse(text.replace("011004ffffffff", "")).finalizing());
        assertThat(answer.signedTransaction()).isEqualTo(expected);
        assertThat(Draft.inputsOf(answer).get(0)).containsOnlyKeys("00", "01", "08", "0e", "0f", "12");
    }
}
