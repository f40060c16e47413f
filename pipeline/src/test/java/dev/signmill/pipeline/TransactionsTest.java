package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class TransactionsTest extends PipelineCase {
    @Test
    void signsTheExampleOfEip155() {
        store.importKey("eip155", SigningKey.fromHex("46".repeat(32)).orElseThrow(), KeyKind.SINGLE, KeyPolicy.DEFAULT);
        pipeline = settings().build();
        String line = """
                {"op":"sign","key":"eip155","ethereumTransaction":{"chainId":1,"nonce":9,"gasPrice":20000000000,"gas":21000,"to":"0x3535353535353535353535353535353535353535","value":"1000000000000000000"}}""";
        assertThat(answer(Wire.decode(line.getBytes(StandardCharsets.UTF_8))).toString())
                .contains("8025a028ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276");
    }
}
