package dev.signmill.crypto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.signmill.crypto.testing.Generators;
import dev.signmill.testing.FuzzTarget;
import java.util.List;
import java.util.stream.Stream;

public class DerFuzzTest extends FuzzTarget {
    /** Bouncy Castle's strict reader accepts the same inputs, as the same numbers. */
    public static void fuzzerTestOneInput(byte[] input) {
        assertArrayEquals(
                input.length > 72
                        ? null
                        : EcdsaSignatureTest.bouncyCompact(input).orElse(null),
                EcdsaSignature.fromDer(input).map(EcdsaSignature::toCompact).orElse(null));
    }

    @Override
    protected List<byte[]> seeds() {
        Generators some = new Generators(22);
        return Stream.generate(() -> Ecdsa.sign(some.key(), some.bytes(32)).toDer())
                .limit(8)
                .toList();
    }
}
