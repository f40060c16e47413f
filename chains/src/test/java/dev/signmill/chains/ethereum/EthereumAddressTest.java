package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.testing.Vectors;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class EthereumAddressTest {
    @Test
    void eip55AndEveryWrongCaseOfOneLetter() {
        List<String> addresses = Vectors.json("eip-55/vectors.json")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .map(JsonNode::asText)
                .toList();
        assertThat(addresses).hasSize(8);
        for (String address : addresses) {
            assertThat(EthereumAddress.parse(address.toLowerCase(Locale.ROOT)))
                    .hasToString(address)
                    .isEqualTo(EthereumAddress.parse(address));
            for (int i = 2; i < address.length(); i++) {
                char[] damaged = address.toCharArray();
                damaged[i] = (char) (damaged[i] ^ 0x20);
                Inputs.refused(
                        () -> EthereumAddress.parse(new String(damaged)),
                        "",
                        address.charAt(i) > '9' ? "checksum" : "40 hex digits");
            }
        }
    }

    @Test
    void itKeepsItsOwnBytes() {
        byte[] bytes = new byte[20];
        EthereumAddress address = EthereumAddress.fromBytes(bytes);
        bytes[0] = 1;
        address.toBytes()[1] = 1;
        assertThat(address).hasToString("0x" + "0".repeat(40)).isNotEqualTo(EthereumAddress.fromBytes(bytes));
    }
}
