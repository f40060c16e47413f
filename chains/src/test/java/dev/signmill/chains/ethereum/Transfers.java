package dev.signmill.chains.ethereum;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.JsonReader;
import dev.signmill.chains.testing.Inputs;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An ordinary transfer, to vary. */
final class Transfers {
    static final String TO = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    static final String TOKEN = "0xdAC17F958D2ee523a2206206994597C13D831ec7";
    static final String BLOB = "0x01" + "ab".repeat(31);

    private Transfers() {}

    /** A type 2 transfer, whose fields these replace or join. Their values stay as they are written. */
    static String json(String changes) {
        StringBuilder text = new StringBuilder("{" + changes.replace("$TO", TO).replace("$BLOB", BLOB));
        Json.Obj changed = (Json.Obj) JsonReader.parse(Inputs.json(text + "}"), "");
        List<String> names =
                IntStream.range(0, changed.size()).mapToObj(changed::name).toList();
        Map.of(
                        "chainId",
                        1,
                        "nonce",
                        7,
                        "to",
                        "'" + TO + "'",
                        "value",
                        5,
                        "gas",
                        21_000,
                        "maxFeePerGas",
                        30,
                        "maxPriorityFeePerGas",
                        2)
                .forEach((name, value) -> text.append(names.contains(name) ? "" : ",'" + name + "':" + value));
        return Inputs.json(text.append('}').toString().replace("{,", "{"));
    }

    static EthereumTransaction with(String changes) {
        return EthereumTransaction.fromJson(json(changes));
    }

    static EthereumTransaction legacy(String changes) {
        return with("'gasPrice':30,'maxFeePerGas':null,'maxPriorityFeePerGas':null," + changes);
    }

    static EthereumTransaction.Builder builder() {
        return EthereumTransaction.builder()
                .chainId(1)
                .nonce(7)
                .gas(21_000)
                .fees(BigInteger.valueOf(30), BigInteger.TWO)
                .transfer(EthereumAddress.parse(TO), BigInteger.valueOf(5));
    }
}
