package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;

import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Input;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.signing.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Builds a PSBT, well formed or not. A map goes from a whole key in hex, type first, to its value. */
final class Draft {
    static final HexFormat HEX = HexFormat.of();
    static final byte[] STRANGER = hex("0014" + "77".repeat(20));
    static final long COIN = 100_000;

    final Map<String, byte[]> global = new TreeMap<>();
    final List<Map<String, byte[]>> inputs = new ArrayList<>();
    final List<Map<String, byte[]>> outputs = new ArrayList<>();
    final List<Input> spent = new ArrayList<>();
    final List<Output> paid = new ArrayList<>();
    int version;
    int transactionVersion = 2;
    int lockTime;

    /** Spends a coin of each lock, and pays all but 1,000 satoshis to a stranger. */
    static Draft spending(Lock... locks) {
        Draft draft = new Draft();
        for (Lock lock : locks) {
            draft.spend(lock, COIN);
        }
        return draft.pay(STRANGER, COIN * locks.length - 1_000);
    }

    /** From a made-up parent. */
    Draft spend(Lock lock, long amount) {
        Input origin = new Input(new byte[36], new byte[] {0x51}, spent.size(), List.of(new byte[] {1}));
        List<Output> coins = List.of(new Output(1, STRANGER), new Output(amount, lock.script()));
        return spend(lock, new Transaction(2, List.of(origin), coins, 0), 1);
    }

    Draft spend(Lock lock, Transaction parent, int index) {
        byte[] outpoint = new ByteWriter(36)
                .put(parent.hash(new BitcoinHashes()))
                .int32(index)
                .toBytes();
        spent.add(new Input(outpoint, new byte[0], 0xfffffffd, List.of()));
        Map<String, byte[]> map = new TreeMap<>(lock.fields());
        map.put("00", parent.toBytes());
        if (lock.segwit()) {
            map.put("01", utxo(parent.outputs().get(index).amount(), lock.script()));
        }
        inputs.add(map);
        return this;
    }

    Draft pay(byte[] script, long amount) {
        paid.add(new Output(amount, script));
        outputs.add(new TreeMap<>());
        return this;
    }

    /** A null value removes the field. */
    Draft input(int index, String key, byte[] value) {
        inputs.get(index).compute(key, (unused, old) -> value);
        return this;
    }

    Draft lastOutput(String key, byte[] value) {
        outputs.get(outputs.size() - 1).put(key, value);
        return this;
    }

    Draft version(int psbtVersion) {
        version = psbtVersion;
        return this;
    }

    Transaction transaction() {
        return new Transaction(transactionVersion, spent, paid, lockTime);
    }

    Psbt psbt() {
        return Psbt.parse(Base64.getEncoder().encodeToString(bytes()));
    }

    byte[] bytes() {
        ByteWriter out = new ByteWriter(0).put(hex("70736274ff"));
        write(
                out,
                global,
                version == 0
                        ? Map.of("00", transaction().toBytes())
                        : Map.of(
                                "02",
                                int32(transactionVersion),
                                "03",
                                int32(lockTime),
                                "04",
                                count(spent),
                                "05",
                                count(paid),
                                "fb",
                                int32(version)));
        for (int i = 0; i < spent.size(); i++) {
            byte[] outpoint = spent.get(i).outpoint();
            write(
                    out,
                    inputs.get(i),
                    version == 0
                            ? Map.of()
                            : Map.of(
                                    "0e",
                                    Arrays.copyOf(outpoint, 32),
                                    "0f",
                                    Arrays.copyOfRange(outpoint, 32, 36),
                                    "10",
                                    int32(spent.get(i).sequence())));
        }
        for (int i = 0; i < paid.size(); i++) {
            byte[] amount = new ByteWriter(8).number(paid.get(i).amount(), 8).toBytes();
            write(
                    out,
                    outputs.get(i),
                    version == 0
                            ? Map.of()
                            : Map.of("03", amount, "04", paid.get(i).script()));
        }
        return out.toBytes();
    }

    static byte[] utxo(long amount, byte[] script) {
        return new ByteWriter(0).number(amount, 8).sized(script).toBytes();
    }

    static byte[] int32(int value) {
        return new ByteWriter(4).int32(value).toBytes();
    }

    /** The input maps of a PSBT, in the form that a draft holds them. */
    static List<Map<String, byte[]>> inputsOf(Answer answer) {
        return PsbtReader.read(Psbt.parse(answer.psbt().encoded()).toBytes()).inputs().stream()
                .map(Draft::plain)
                .toList();
    }

    static Map<String, byte[]> plain(FieldMap map) {
        Map<String, byte[]> plain = new TreeMap<>();
        map.fields()
                .forEach(f -> plain.put(
                        HEX.formatHex(
                                new ByteWriter(0).compact(f.code()).put(f.key()).toBytes()),
                        f.value()));
        return plain;
    }

    /** Takes over the inputs that a signer answered with. */
    Draft signedBy(Wallet wallet) {
        Collections.copy(inputs, inputsOf(wallet.sign(psbt())));
        return this;
    }

    private static byte[] count(List<?> items) {
        return new ByteWriter(1).compact(items.size()).toBytes();
    }

    private static void write(ByteWriter out, Map<String, byte[]> own, Map<String, byte[]> standard) {
        Map<String, byte[]> all = new TreeMap<>(standard);
        all.putAll(own);
        all.forEach((key, value) -> out.sized(hex(key)).sized(value));
        out.int8(0);
    }
}
