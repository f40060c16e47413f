package dev.signmill.chains;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.chains.tron.TronTransaction;
import dev.signmill.crypto.SigningKey;
import dev.signmill.testing.Judges;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** ethers, viem, ethereumjs and tronweb write the requests, and their answers must be ours. */
@Tag("slow")
class JavaScriptPeersTest {
    private static final int CASES = Integer.getInteger("cases", 1_000);

    @TempDir
    Path folder;

    private List<JsonNode> draw(String kind) throws Exception {
        Path output = folder.resolve("cases");
        Path errors = folder.resolve("errors");
        ProcessBuilder node =
                new ProcessBuilder("node", "src/test/js/draw-cases.js", kind, "" + Inputs.seed(), "" + CASES);
        node.environment().put("NODE_PATH", Judges.installed("node_modules").toString());
        int status = node.redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start()
                .waitFor();
        assertThat(status).as(Files.readString(errors)).isZero();
        List<JsonNode> cases = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(output.toFile())
                .readAll();
        assertThat(cases).hasSize(CASES);
        return cases;
    }

    @Test
    void transactionsOfEveryType() throws Exception {
        for (JsonNode drawn : draw("transactions")) {
            SigningKey key = Signing.key(drawn.get("key").asText());
            assertThat(drawn.get("requests")).isNotEmpty().allSatisfy(request -> {
                Answer answer = Signing.sign(EthereumTransaction.fromJson(request.toString()), key);
                assertThat(answer.signedTransaction())
                        .isEqualTo(drawn.get("signed").asText());
                assertThat(answer.transactionId()).isEqualTo(drawn.get("id").asText());
            });
        }
    }

    @Test
    void typedData() throws Exception {
        for (JsonNode drawn : draw("typedData")) {
            assertThat(drawn.get("requests"))
                    .isNotEmpty()
                    .allSatisfy(request -> assertThat(
                                    TypedData.fromJson(request.toString()).digest())
                            .isEqualTo(Inputs.bytes(drawn.get("digest").asText())));
        }
    }

    @Test
    void tron() throws Exception {
        for (JsonNode drawn : draw("tron")) {
            TronTransaction transaction =
                    TronTransaction.fromJson(drawn.get("request").toString());
            Asset asset = drawn.get("token").isNull()
                    ? Asset.TRX
                    : new Asset(
                            Chain.TRON,
                            null,
                            TronAddress.parse(drawn.get("token").asText()));
            assertThat(transaction.effects())
                    .containsExactly(
                            new Effect.Transfer(
                                    asset,
                                    TronAddress.parse(drawn.get("to").asText()),
                                    new BigInteger(drawn.get("amount").asText())),
                            new Effect.Fee(Asset.TRX, drawn.get("feeLimit").bigIntegerValue(), null));
            assertThat(Signing.sign(transaction, Signing.key(drawn.get("key").asText()))
                            .signedTransaction())
                    .isEqualTo(drawn.get("signed").asText());
        }
    }
}
