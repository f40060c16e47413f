package dev.signmill.chains.tron;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.testing.Vectors;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class TronVectorsTest {
    @Test
    void signedTokenTransfersAndOtherContracts() {
        List<JsonNode> vectors = Vectors.cases(Vectors.json("tron/signed.json"), 6);
        for (int i = 0; i < 4; i++) {
            String request = vectors.get(i).get("transaction").toString();
            Inputs.refused(
                    () -> TronTransaction.fromJson(request),
                    "tronTransaction.raw_data_hex.contract." + (i < 3 ? "type" : "parameter.value.call_token_value"),
                    "");
        }
        for (int i = 4; i < 6; i++) {
            JsonNode expected = vectors.get(i).get("transaction");
            TronTransaction transaction =
                    TronTransaction.fromHex(expected.get("raw_data_hex").asText());
            Answer answer = Signing.sign(
                    transaction, Signing.key(vectors.get(i).get("privateKey").asText()));
            assertThat(HexText.bare(answer.signature()))
                    .isEqualTo(expected.at("/signature/0").asText());
            assertThat(answer.transactionId()).isEqualTo(expected.get("txID").asText());
            assertThat(((Effect.Transfer) transaction.effects().get(0)).amount())
                    .isEqualTo(BigInteger.TEN.pow(i == 4 ? 3 : 22));
        }
    }

    @Test
    void nodesExamples() {
        List<JsonNode> vectors = Vectors.cases(Vectors.json("tron/node-examples.json"), 8);
        for (int i : new int[] {0, 1, 3}) {
            Inputs.refused(
                    () -> TronTransaction.fromJson(
                            vectors.get(i).get("transaction").toString()),
                    "tronTransaction.raw_data_hex.contract.type",
                    "not understood");
        }
        for (JsonNode vector : vectors.subList(4, 8)) {
            JsonNode described = vector.at("/transaction/raw_data/contract/0/parameter/value");
            assertThat(TronTransaction.fromJson(vector.get("transaction").toString())
                            .effects())
                    .startsWith(new Effect.Transfer(
                            Asset.TRX,
                            TronAddress.parse(described.get("to_address").asText()),
                            described.get("amount").bigIntegerValue()));
        }
        assertThat(TronTransaction.fromJson(vectors.get(2).get("transaction").toString())
                        .effects())
                .containsExactly(
                        new Effect.Transfer(
                                new Asset(
                                        Chain.TRON,
                                        null,
                                        TronAddress.parse("41eca9bc828a3005b9a3b909f2cc5c2a54794de05f")),
                                TronAddress.parse("41088a2bfcb1c7271029fd69a66859d55560895884"),
                                BigInteger.valueOf(100)),
                        new Effect.Fee(Asset.TRX, BigInteger.valueOf(100_000_000), null));
    }

    @Test
    void addressesInBothForms() {
        String text = "TUznHJfHe6gdYY7gvWmf6bNZHuPHDZtowf";
        assertThat(TronAddress.parse("41d0b69631440f0a494bb51f7eee68ff5c593c00f0"))
                .hasToString(text)
                .isEqualTo(TronAddress.parse(text));
        for (String bad : List.of(
                text.replace("wf", "wg"),
                text + "1",
                "",
                "1BvBMSEYstWetqTFn5Au4m4GFg7xJaNVN2",
                "0x" + "41".repeat(20),
                "42".repeat(21))) {
            Inputs.refused(() -> TronAddress.parse(bad), "", "not a TRON address");
        }
    }
}
