package dev.signmill.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A parser under Jazzer. A subclass has Jazzer's {@code public static void fuzzerTestOneInput(byte[])}. Every build runs
 * it on seeded mutations of its seeds; the {@code fuzz} profile runs Jazzer itself.
 */
public abstract class FuzzTarget {
    protected abstract List<byte[]> seeds() throws Exception;

    @Test
    void seedsAndTheirMutations() throws Exception {
        SplittableRandom random = Seeds.random(18);
        List<byte[]> seeds = seeds();
        assertThat(seeds).isNotEmpty();
        for (int i = 0; i < 3_000; i++) {
            byte[] input = seeds.get(i % seeds.size()).clone();
            if (i >= seeds.size()) {
                input = Arrays.copyOf(
                        input, random.nextInt(4) == 0 ? 1 + random.nextInt(input.length + 2) : input.length);
                input[random.nextInt(input.length)] ^= (byte) (1 << random.nextInt(8));
            }
            try {
                getClass().getMethod("fuzzerTestOneInput", byte[].class).invoke(null, (Object) input);
            } catch (InvocationTargetException e) {
                throw new AssertionError("on the input " + HexFormat.of().formatHex(input), e.getCause());
            }
        }
    }

    @Test
    @Tag("fuzz")
    void underJazzer() throws Exception {
        Path corpus =
                Files.createDirectories(Path.of("target", "fuzz", getClass().getSimpleName()));
        List<byte[]> seeds = seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        String output = Jvm.run(Jvm.command(
                List.of("-ea:dev.signmill...", "-XX:+EnableDynamicAgentLoading", "-XX:+IgnoreUnrecognizedVMOptions"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + getClass().getName(),
                "--instrumentation_includes=dev.signmill.**:com.fasterxml.jackson.core.**:org.bouncycastle.asn1.**",
                "--instrumentation_excludes=dev.signmill.crypto.internal.**:dev.signmill.crypto.field.**",
                "--reproducer_path=target/fuzz",
                "-artifact_prefix=target/fuzz/",
                "-max_total_time=" + Integer.getInteger("fuzz.seconds", 180),
                "-verbosity=0",
                "-print_final_stats=1",
                corpus));
        assertThat(output).contains("stat::number_of_executed_units");
        output.lines().filter(line -> line.startsWith("stat::")).forEach(System.out::println);
    }
}
