package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.NonZeroPoint;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsbtParsingTest {
    private static final Lock OURS = Lock.Kind.P2WPKH.of(Wallet.ALICE);

    @Test
    void aDuplicateKeyIsRefusedAlsoOfAnUnknownType() {
        String text = Draft.HEX.formatHex(
                Draft.spending(OURS).input(0, "f0aa", hex("bb")).bytes());
        assertRefused(
                () -> Psbt.parse(text.replace("02f0aa01bb", "02f0aa01bb02f0aa01cc")),
                "psbt.inputs[0].type_0xf0",
                "twice");
    }

    @ParameterizedTest
    @CsvSource({
        "fd0200f0aa01bb, psbt, shortest form",
        "02f0aafd0100bb, psbt, shortest form",
        "04fdf000aa01bb, psbt, shortest form",
        "01fd000101bb, psbt.inputs[0], shorter than its type",
        "02f0aafeffffff7fbb, psbt, runs past its end",
        "02f0aaffffffffffffffffffbb, psbt, runs past its end",
        "0203aa0401000000, psbt.inputs[0].sighash_type, key of the wrong length",
        "01030101, psbt.inputs[0].sighash_type, value of the wrong length",
        "010803010000, psbt.inputs[0].final_scriptwitness, 1 byte after its end",
        "01100400000000, psbt.inputs[0].sequence, version 0"
    })
    void aMalformedField(String field, String path, String cause) {
        String text = Draft.HEX.formatHex(
                Draft.spending(OURS).input(0, "f0aa", hex("bb")).bytes());
        assertRefused(() -> Psbt.parse(text.replace("02f0aa01bb", field)), path, cause);
    }

    @Test
    void everyCutAndATrailingByteAreRefused() {
        byte[] whole = Draft.spending(OURS).bytes();
        for (int size = 0; size < whole.length; size++) {
            byte[] cut = Arrays.copyOf(whole, size);
            assertThatThrownBy(() -> Psbt.parse(cut)).isInstanceOf(BadPayloadException.class);
        }
        assertRefused(() -> Psbt.parse(Arrays.copyOf(whole, whole.length + 1)), "psbt", "1 byte after its end");
        byte[] padded = Arrays.copyOf(Draft.utxo(1, OURS.script()), 32);
        assertRefused(
                Draft.spending(OURS).input(0, "01", padded)::psbt, "psbt.inputs[0].witness_utxo", "after its end");
    }

    @Test
    void theUnsignedTransactionHasNoScriptsOrWitnesses() {
        Draft draft = Draft.spending(OURS);
        draft.spent.replaceAll(input -> input.unlockedBy(hex("51"), List.of()));
        assertRefused(draft::psbt, "psbt.unsigned_tx", "scriptSig");
        draft.spent.replaceAll(input -> input.unlockedBy(new byte[0], List.of(hex("51"))));
        assertRefused(draft::psbt, "psbt.unsigned_tx", "without witnesses");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void anOutpointIsSpentOnce(int version) {
        Draft draft = Draft.spending(OURS, OURS, OURS).version(version);
        draft.spent.set(2, draft.spent.get(0));
        assertRefused(draft::psbt, "psbt.inputs[2]", "same outpoint as input 0");
    }

    @Test
    void otherVersionsAreRefused() {
        assertRefused(Draft.spending(OURS).version(1)::psbt, "psbt.version", "only versions 0 and 2");
    }

    @ParameterizedTest
    @CsvSource({
        "00c000, true",
        "01c00002c00002c000, true",
        "02c00002c00001c000, true",
        "01c000, false",
        "00c00000c000, false",
        "00c00001c000, false",
        "02c00001c00002c000, false",
        "00c100, false",
        "81c00081c000, false"
    })
    void anOutputsTreeIsWhole(String tree, boolean whole) {
        Draft draft = Draft.spending(OURS).lastOutput("06", hex(tree));
        if (whole) {
            assertThat(draft.psbt().toBytes()).isEqualTo(draft.bytes());
        } else {
            assertRefused(draft::psbt, "psbt.outputs[0].tap_tree", "tree");
        }
    }

    @Test
    void theAnswerIsInTheEncodingReceived() {
        byte[] binary = Draft.spending(OURS).bytes();
        Answer.Psbt signed = Wallet.ALICE.sign(Psbt.parse(binary)).psbt();
        assertThat(signed.binary())
                .isEqualTo(Base64.getDecoder().decode(signed.encoded()))
                .hasSizeGreaterThan(binary.length);
        String saved = "\uFEFF" + Base64.getMimeEncoder().encodeToString(binary) + "\r\n";
        Answer.Psbt fromFile = Wallet.ALICE
                .sign(Psbt.parse(saved.getBytes(StandardCharsets.UTF_8)))
                .psbt();
        assertThat(fromFile.encoded()).isEqualTo(signed.encoded());
        assertThat(fromFile.binary()).isNull();
        assertThat(Wallet.ALICE
                        .sign(Psbt.parse(Draft.HEX.withUpperCase().formatHex(binary)))
                        .psbt()
                        .encoded())
                .isEqualTo(Draft.HEX.formatHex(signed.binary()));
        assertThat(PsbtEncoding.isPsbt(binary)).isTrue();
        assertThat(PsbtEncoding.isPsbt(saved.getBytes(StandardCharsets.UTF_8))).isTrue();
        assertThat(PsbtEncoding.isPsbt(Draft.spending(OURS).transaction().toBytes()))
                .isFalse();
    }

    @Test
    void otherTextIsRefused() {
        assertRefused(() -> Psbt.parse("0200000001"), "psbt", "export a PSBT");
        assertRefused(() -> Psbt.parse("cHNidP8B!"), "psbt", "not valid base64");
        assertRefused(() -> Psbt.parse("70736274ff0"), "psbt", "not valid hex");
    }

    @Test
    void sizesAndCountsHaveLimits() {
        assertRefused(() -> Psbt.parse(new byte[Limits.TEXT + 1]), "psbt", "too long");
        byte[] large =
                Draft.spending(OURS).input(0, "f0", new byte[Limits.BYTES]).bytes();
        assertRefused(() -> Psbt.parse(large), "psbt", "bytes, and the limit is 8388608");
        assertRefused(
                Draft.spending(OURS).pay(new byte[Limits.TRANSACTION_BYTES], 0)::psbt, "psbt", "unsigned transaction");
        Draft counted = Draft.spending(OURS).version(2);
        counted.global.put("05", hex("ffffffffffffffffff"));
        assertRefused(counted::psbt, "psbt", "18446744073709551615 outputs");
        counted.global.put("04", new ByteWriter(0).compact(Limits.INPUTS + 1).toBytes());
        assertRefused(counted::psbt, "psbt", "10001 inputs");
        ByteWriter fields = new ByteWriter(0).put(hex("70736274ff"));
        IntStream.rangeClosed(0, Limits.FIELDS)
                .forEach(i -> fields.int8(5).int8(0xf0).int32(i).int8(0));
        assertRefused(() -> Psbt.parse(fields.toBytes()), "psbt", "more than 250000 fields");
    }

    @Test
    void theWorkOfSigningHasLimits() {
        Draft legacy = Draft.spending(
                Collections.nCopies(2_600, Lock.Kind.P2PKH.of(Wallet.ALICE)).toArray(Lock[]::new));
        assertRefused(() -> Wallet.ALICE.plan(legacy), "psbt", "2600 legacy inputs");

        Wallet wallet = Wallet.master("limits");
        Draft deep = Draft.spending(OURS.with("06" + Lock.NOBODY.toHex(), wallet.origin(new int[13])));
        assertRefused(() -> wallet.pathsNeeded(deep.psbt()), "psbt.inputs[0]", "13 steps");
        Draft wide = Draft.spending(OURS);
        byte[] fingerprint = wallet.origin();
        for (int i = 0; i <= Limits.PATHS; i++) {
            wide.input(
                    0,
                    "0602" + "00".repeat(28) + Draft.HEX.toHexDigits(i),
                    new ByteWriter(8).put(fingerprint).int32(i).toBytes());
        }
        assertRefused(() -> wallet.pathsNeeded(wide.psbt()), "psbt", "more than 20000 paths");

        List<NonZeroPoint> keys = IntStream.range(0, 201).mapToObj(wallet::at).toList();
        Lock many = Lock.tree(Lock.NOBODY, 0xc0, Lock.multiA(1, keys), new byte[0]);
        for (int i = 0; i < keys.size(); i++) {
            many = many.derived(wallet, i);
        }
        Draft busy = Draft.spending(Collections.nCopies(100, many).toArray(Lock[]::new));
        assertRefused(() -> wallet.plan(busy), "psbt", "more than 20000 signatures");
    }

    @Test
    void theLargestNumberOfInputsIsPlanned() {
        Draft draft = Draft.spending(Collections.nCopies(Limits.INPUTS, OURS).toArray(Lock[]::new));
        assertThat(Wallet.ALICE.plan(draft).needs()).hasSize(Limits.INPUTS);
    }

    @Test
    void drawnPsbtsAndTransactionsComeBackUnchanged() {
        System.out.println("PsbtParsingTest seed 174");
        Random random = new Random(174);
        for (int i = 0; i < 300; i++) {
            Draft draft = new Draft().version(2 * random.nextInt(2));
            draft.transactionVersion = random.nextInt();
            draft.lockTime = random.nextInt();
            for (int n = random.nextInt(4); n >= 0; n--) {
                String key = Draft.HEX.formatHex(new ByteWriter(0)
                        .compact(0x20 + (random.nextLong() >>> random.nextInt(56)) | 0x100)
                        .put(drawn(random))
                        .toBytes());
                draft.spend(OURS, random.nextLong())
                        .pay(drawn(random), random.nextLong())
                        .lastOutput(key, drawn(random));
                draft.input(draft.inputs.size() - 1, key, drawn(random)).global.put(key, drawn(random));
            }
            assertThat(draft.psbt().toBytes()).isEqualTo(draft.bytes());
            assertThat(PsbtReader.read(draft.bytes()).transaction().toBytes())
                    .isEqualTo(draft.transaction().toBytes());
            draft.spent.replaceAll(
                    input -> input.unlockedBy(drawn(random), Collections.nCopies(random.nextInt(3), drawn(random))));
            byte[] signed = draft.transaction().toBytes();
            assertThat(Transaction.read(signed, Place.of("")).toBytes()).isEqualTo(signed);
        }
    }

    /** Often of a size at which the compact form changes. */
    private static byte[] drawn(Random random) {
        byte[] bytes = new byte
                [random.nextInt(200) == 0 ? 65_535 + random.nextInt(2) : random.nextInt(2) * 250 + random.nextInt(6)];
        random.nextBytes(bytes);
        return bytes;
    }
}
