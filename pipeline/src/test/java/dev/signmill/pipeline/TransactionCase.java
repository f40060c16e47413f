package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A running pipeline, asked in JSON Lines that are written with ' for ". */
abstract class TransactionCase extends PipelineCase {
    static final HexFormat HEX = HexFormat.of();
    static final String PAYEE = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    static final String TRANSFER = "'ethereumTransaction':{'chainId':31337,'nonce':0,'to':'" + PAYEE
            + "','value':'1500','gas':21000,'maxFeePerGas':'0x6fc23ac00','maxPriorityFeePerGas':1}";

    @BeforeEach
    void startPipeline() {
        pipeline = settings().build();
    }

    static String sign(String key, String fields) {
        return "{'op':'sign','key':'" + key + "'," + fields + "}";
    }

    static byte[] utf8(String line) {
        return line.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    }

    static JsonNode json(String text) {
        try {
            return new ObjectMapper().readTree(utf8(text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Stores a vector's key under the name "vector". */
    void importKeyOf(JsonNode vector) {
        SigningKey key = SigningKey.fromHex(vector.get("privateKey").asText().replace("0x", ""))
                .orElseThrow();
        store.importKey("vector", key, KeyKind.SINGLE, KeyPolicy.DEFAULT);
    }

    List<JsonNode> askAll(String... lines) {
        return Fixture.linesOf(pipeline.processLines(new ByteArrayInputStream(utf8(String.join("\n", lines)))))
                .map(answer -> json(answer.replace('\'', '`')))
                .collectList()
                .block(Fixture.PATIENCE);
    }

    JsonNode ask(String line) {
        return askAll(line).get(0);
    }

    Result.Signed signed(Request request) {
        Result result = answer(request);
        assertThat(result).isInstanceOf(Result.Signed.class);
        return (Result.Signed) result;
    }

    void assertRefused(String line, ErrorCode code, String cause) {
        JsonNode answer = ask(line);
        assertThat(answer.at("/error/code").asText()).as("%s", answer).isEqualTo(code.toString());
        assertThat(answer.at("/error/message").asText()).contains(cause);
    }
}
