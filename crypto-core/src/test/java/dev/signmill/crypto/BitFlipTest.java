package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.testing.Jvm;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One flipped bit in anything long-lived changes no result: each call gives the right bytes, or throws. */
class BitFlipTest {
    @Test
    void aSample() throws Exception {
        sweep(21, TestLanes.EMULATED ? 1 : 3);
    }

    @ParameterizedTest
    @ValueSource(longs = {22, 23, 24, 25})
    @Tag("soak")
    void manyFlipsAtEverySite(long seed) throws Exception {
        sweep(seed, Integer.getInteger("soak.flips", 24));
    }

    private static void sweep(long seed, int perSite) throws Exception {
        TestLanes.assumeSupported();
        List<String> flags = new ArrayList<>(TestLanes.widthFlags());
        flags.addAll(List.of(
                "--add-modules=jdk.incubator.vector",
                "--add-opens=java.base/java.math=ALL-UNNAMED",
                "--add-opens=java.base/java.security=ALL-UNNAMED",
                "--add-opens=java.base/sun.security.provider=ALL-UNNAMED",
                "-Xmx256m"));
        List<String> lines =
                Jvm.run(flags, BitFlipSweep.class, seed, perSite).lines().toList();
        lines.stream()
                .filter(line -> line.contains(" flips at "))
                .forEach(line -> System.out.println("Seed " + seed + ": " + line));

        assertThat(lines)
                .filteredOn(line -> line.startsWith("wrong: "))
                .isNotEmpty()
                .allMatch(line -> line.startsWith("wrong: control"));
        assertThat(String.join("\n", lines))
                .as("the walk reaches keys, workspaces, lane tables, statics and the JDK's SHA-256")
                .contains(
                        "key.secret.words",
                        "key.tweaked",
                        ".nonces.inner",
                        ".windows",
                        ".keys.index.slots.comb",
                        ".fixed.generator",
                        "GeneratorSum.TABLE",
                        "DigestBase.padding");
    }
}
