package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.addresses.BitcoinAddress.Network;
import dev.signmill.chains.internal.bitcoin.script.TapLeaf;
import dev.signmill.chains.internal.bitcoin.transaction.ByteWriter;
import dev.signmill.chains.internal.bitcoin.transaction.LegacySighash;
import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.bitcoin.transaction.WitnessSighash;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Vectors;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.script.Script;
import org.junit.jupiter.api.Test;

class SighashVectorsTest {
    private static final Place PLACE = Place.of("transaction");

    @Test
    void bitcoinCoresLegacyHashes() {
        for (JsonNode row :
                cases(Vectors.json("bitcoin-sighash/sighash.json"), 501).subList(1, 501)) {
            Transaction transaction = Transaction.read(hex(row.get(0).asText()), PLACE);
            byte[] script = Script.removeAllInstancesOfOp(hex(row.get(1).asText()), 0xab);
            byte[] digest = new LegacySighash(transaction)
                    .digest(row.get(2).asInt(), script, row.get(3).asInt());
            assertThat(Sha256Hash.wrapReversed(digest)).hasToString(row.get(4).asText());
        }
    }

    @Test
    void legacyHashesInAnyOrderAndPastTheLastOutputAreBitcoinjs() {
        Lock lock = Lock.Kind.P2PKH.of(Wallet.ALICE);
        Transaction transaction = Draft.spending(Collections.nCopies(300, lock).toArray(Lock[]::new))
                .transaction();
        var peer = org.bitcoinj.core.Transaction.read(ByteBuffer.wrap(transaction.toBytes()));
        LegacySighash ours = new LegacySighash(transaction);
        for (int index : new int[] {7, 299, 0, 0, 150}) {
            for (int type : new int[] {1, 2, 3, 0x81, 0x82, 0x83}) {
                assertThat(ours.digest(index, lock.script(), type))
                        .isEqualTo(peer.hashForSignature(index, lock.script(), (byte) type)
                                .getBytes());
            }
        }
    }

    @Test
    void bip143() {
        int checked = 0;
        for (JsonNode c : cases(Vectors.json("bip-0143/vectors.json"), 6)) {
            Transaction transaction = Transaction.read(hex(c, "unsignedTransaction"), PLACE);
            WitnessSighash hashes = new WitnessSighash(transaction, outputs(c.get("inputs"), "satoshis"));
            for (JsonNode s : c.get("signatures")) {
                assertThat(hashes.segwit(
                                s.get("input").asInt(),
                                hex(s, "scriptCode"),
                                s.get("hashType").asInt()))
                        .isEqualTo(hex(s, "sigHash"));
                checked++;
            }
            assertThat(Transaction.read(hex(c, "signedTransaction"), PLACE).toBytes())
                    .isEqualTo(hex(c, "signedTransaction"));
        }
        assertThat(checked).isEqualTo(13);
    }

    @Test
    void bip143sNestedSpendAsAPsbt() {
        JsonNode c = Vectors.json("bip-0143/vectors.json").get(1);
        Transaction transaction = Transaction.read(hex(c, "unsignedTransaction"), PLACE);
        Output utxo = outputs(c.get("inputs"), "satoshis").get(0);
        Draft draft = new Draft();
        draft.transactionVersion = transaction.version();
        draft.lockTime = transaction.lockTime();
        draft.spent.addAll(transaction.inputs());
        draft.inputs.add(Map.of("01", Draft.utxo(utxo.amount(), utxo.script())));
        transaction.outputs().forEach(output -> draft.pay(output.script(), output.amount()));
        SigningKey key = SigningKey.fromBytes(hex(c.get("signatures").get(0), "privateKey"))
                .orElseThrow();
        assertThat(new Wallet(key, true).finish(draft).signedTransaction())
                .isEqualTo(c.get("signedTransaction").asText());
    }

    @Test
    void bip341sKeyPath() {
        JsonNode c = Vectors.json("bip-0341/wallet-test-vectors.json").at("/keyPathSpending/0");
        Transaction transaction = Transaction.read(hex(c.get("given"), "rawUnsignedTx"), PLACE);
        WitnessSighash hashes = new WitnessSighash(transaction, outputs(c.at("/given/utxosSpent"), "amountSats"));
        for (JsonNode input : cases(c.get("inputSpending"), 7)) {
            assertThat(hashes.taproot(
                            input.at("/given/txinIndex").asInt(),
                            null,
                            input.at("/given/hashType").asInt()))
                    .isEqualTo(hex(input.get("intermediary"), "sigHash"));
        }
    }

    @Test
    void bip341sTrees() {
        for (JsonNode c :
                cases(Vectors.json("bip-0341/wallet-test-vectors.json").get("scriptPubKey"), 7)) {
            assertThat(BitcoinAddress.fromScript(hex(c.get("expected"), "scriptPubKey"))
                            .on(Network.MAIN))
                    .hasToString(c.at("/expected/bip350Address").asText());
            List<JsonNode> leaves = c.at("/given/scriptTree").findParents("script");
            assertThat(leaves).hasSize(c.at("/expected/scriptPathControlBlocks").size());
            Lock lock = new Lock(hex(c.get("expected"), "scriptPubKey"), true, Map.of());
            for (JsonNode given : leaves) {
                int id = given.get("id").asInt();
                int version = given.get("leafVersion").asInt();
                String control = c.at("/expected/scriptPathControlBlocks/" + id).asText();
                TapLeaf leaf = TapLeaf.of(version, hex(given, "script"), hex(control));
                assertThat(leaf.hash())
                        .isEqualTo(hex(c.at("/intermediary/leafHashes/" + id).asText()));
                assertThat(leaf.merkleRoot()).isEqualTo(hex(c.get("intermediary"), "merkleRoot"));
                lock = lock.with(
                        "15" + control,
                        new ByteWriter(0).put(leaf.script()).int8(version).toBytes());
            }
            assertThat(Draft.spending(lock).psbt().effects()).hasSize(2);
        }
    }

    private static List<Output> outputs(JsonNode array, String amount) {
        return array.valueStream()
                .map(o -> new Output(o.get(amount).asLong(), hex(o, "scriptPubKey")))
                .toList();
    }
}
