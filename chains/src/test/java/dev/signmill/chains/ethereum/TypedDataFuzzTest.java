package dev.signmill.chains.ethereum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.testing.Inputs;
import dev.signmill.chains.testing.Signing;
import dev.signmill.testing.FuzzTarget;
import dev.signmill.testing.Vectors;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

public class TypedDataFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        TypedData read;
        try {
            read = TypedData.fromJson(text);
        } catch (BadPayloadException e) {
            Inputs.checkFitToShow(e);
            return;
        }
        assertThat(Signing.digest(read)).isEqualTo(read.digest());
        assertThat(read.effects()).singleElement().isInstanceOf(Effect.TypedData.class);
    }

    @Override
    protected List<byte[]> seeds() {
        return Stream.of("valid_for_all", "valid_py_and_ethers", "valid_py_and_metamask")
                .flatMap(name -> Vectors.json("eip-712-cases/" + name + ".json").valueStream())
                .map(request -> request.toString().getBytes(StandardCharsets.UTF_8))
                .toList();
    }
}
