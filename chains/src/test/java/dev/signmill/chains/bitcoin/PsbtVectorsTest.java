package dev.signmill.chains.bitcoin;

import static dev.signmill.chains.bitcoin.Wallet.assertRefused;
import static dev.signmill.testing.Vectors.cases;
import static dev.signmill.testing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.internal.bitcoin.psbt.Field;
import dev.signmill.chains.internal.bitcoin.psbt.FieldMap;
import dev.signmill.chains.internal.bitcoin.psbt.FieldType;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtDocument;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtReader;
import dev.signmill.chains.internal.bitcoin.script.Scripts;
import dev.signmill.chains.internal.bitcoin.transaction.ByteReader;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.chains.internal.bitcoin.transaction.WitnessSighash;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Vectors;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.crypto.DeterministicKey;
import org.bitcoinj.crypto.DumpedPrivateKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsbtVectorsTest {
    @ParameterizedTest
    @CsvSource({"bip-0174, 10, 20", "bip-0370, 14, 24", "bip-0371, 6, 11"})
    void validOnesComeBackUnchangedAndInvalidOnesAreRefused(String folder, int valid, int invalid) {
        JsonNode vectors = Vectors.json(folder + "/vectors.json");
        for (JsonNode c : cases(vectors.get("valid"), valid)) {
            assertThat(Psbt.parse(c.get("base64").asText()))
                    .hasToString(c.get("base64").asText());
            assertThat(Psbt.parse(c.get("hex").asText()))
                    .hasToString(c.get("hex").asText());
            assertThat(Psbt.parse(hex(c, "hex")).toBytes()).isEqualTo(hex(c, "hex"));
        }
        for (JsonNode c : cases(vectors.get("invalid"), invalid)) {
            assertThatThrownBy(() -> Psbt.parse(c.get("base64").asText()), "%s", c.get("description"))
                    .isInstanceOf(BadPayloadException.class);
        }
    }

    @Test
    void bip370sLockTimes() {
        for (JsonNode c : cases(Vectors.json("bip-0370/vectors.json").get("locktime"), 10)) {
            if (c.get("locktime").isNull()) {
                assertRefused(() -> Psbt.parse(hex(c, "hex")), "psbt.inputs[1]", "another kind of lock time");
            } else {
                assertThat(PsbtReader.read(hex(c, "hex")).transaction().lockTime())
                        .isEqualTo(c.get("locktime").asInt());
            }
        }
    }

    @Test
    void bip174sSignerChecks() {
        List<JsonNode> all = cases(Vectors.json("bip-0174/vectors.json").get("fails_signer_checks"), 4);
        assertRefused(() -> master().plan(psbt(all.get(1))), "psbt.inputs[0].redeem_script", "does not hash");
        assertRefused(() -> master().plan(psbt(all.get(2))), "psbt.inputs[1].redeem_script", "does not hash");
        assertRefused(() -> master().plan(psbt(all.get(3))), "psbt.inputs[1].witness_script", "does not hash");
        // The first comes with no key, so its legacy input is given one of ours.
        String ours = all.get(0)
                .get("hex")
                .asText()
                .replace(
                        "76a914d48ed3110b94014cb114bd32d6f4d066dc74256b88ac",
                        Draft.HEX.formatHex(Lock.Kind.P2PKH.of(Wallet.ALICE).script()));
        assertRefused(() -> Wallet.ALICE.plan(Psbt.parse(ours)), "psbt.inputs[0].non_witness_utxo", "is missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"signer_1", "signer_2"})
    void bip174sSigners(String role) {
        Psbt psbt = result("updater_sighash_all");
        for (JsonNode key : cases(roles().get(role).get("keys"), 2)) {
            byte[] secret = DumpedPrivateKey.fromBase58(
                            BitcoinNetwork.TESTNET, key.get("wif").asText())
                    .getKey()
                    .getPrivKeyBytes();
            Answer answer = new Wallet(SigningKey.fromBytes(secret).orElseThrow(), true).sign(psbt);
            assertThat(answer.psbt().complete()).isFalse();
            psbt = Psbt.parse(answer.psbt().encoded());
        }
        assertThat(psbt).hasToString(result(role).toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"updater_sighash_all", "signer_1", "combiner"})
    void bip174sFinalizerAndExtractor(String from) {
        Answer answer = master().sign(result(from).finalizing());
        assertThat(answer.psbt().encoded()).isEqualTo(result("finalizer").toString());
        assertThat(answer.psbt().signedInputs()).containsExactly(0, 1);
        assertThat(answer.signedTransaction())
                .isEqualTo(roles().at("/extractor/result/hex").asText());
    }

    @Test
    void bip174sUnknownFields() {
        JsonNode combined = Vectors.json("bip-0174/vectors.json").at("/unknown_fields/combined");
        assertThat(psbt(combined).toBytes()).isEqualTo(hex(combined, "hex"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void bip371sSignaturesVerify(int number) {
        PsbtDocument psbt = PsbtReader.read(
                hex(Vectors.json("bip-0371/vectors.json").get("valid").get(number), "hex"));
        FieldMap input = psbt.inputs().get(0);
        Output utxo = Output.read(new ByteReader(input.get(FieldType.WITNESS_UTXO), input.place()));
        WitnessSighash hashes = new WitnessSighash(psbt.transaction(), List.of(utxo));
        assertThat(input.fields().stream().filter(Field::isSignature))
                .isNotEmpty()
                .allMatch(field -> {
                    boolean keyPath = field.key().length == 0;
                    byte[] key = keyPath ? Scripts.program(utxo.script()) : Arrays.copyOf(field.key(), 32);
                    byte[] digest = hashes.taproot(0, keyPath ? null : Arrays.copyOfRange(field.key(), 32, 64), 0);
                    return Schnorr.verify(NonZeroPoint.fromXOnly(key).orElseThrow(), digest, field.value());
                });
    }

    private static JsonNode roles() {
        return Vectors.json("bip-0174/vectors.json").get("roles");
    }

    private static Wallet master() {
        return new Wallet(DeterministicKey.deserializeB58(roles().get("master").asText(), BitcoinNetwork.TESTNET));
    }

    private static Psbt result(String role) {
        return psbt(roles().get(role).get("result"));
    }

    private static Psbt psbt(JsonNode c) {
        return Psbt.parse(c.get("base64").asText());
    }
}
