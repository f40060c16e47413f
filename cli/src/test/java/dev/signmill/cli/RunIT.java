package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The script host. Each compilation takes seconds, so a script serves for several cases. */
class RunIT extends CommandCase {
    /** Each misuse stands beside its mend, which must compile. */
    private static final String MISUSE = """
            val a = Scalar.one(); val b = a + a; val bytes = ByteArray(32); val payload = Payload.digest(bytes)
            val s1 = a / b // no
            val s2 = a / b.nonZero()!!
            val s3: NonZeroScalar = a + a // no
            val s4: NonZeroScalar = -a * a
            val s5: PublicScalar = a * a.markPublic() // no
            val s6: PublicScalar = b.markPublic() * a.markPublic()
            val p1 = Schnorr.verify(a * G + a * G, bytes, bytes) // no
            val p2 = Schnorr.verify((a * G + a * G).nonZero(), bytes, bytes) // no
            val p3 = Schnorr.verify((a * G + a * G).nonZero()!!, bytes, bytes)
            val p4: NonZeroPoint = b * G // no
            val p5 = G * G // no
            val p6 = sumOfProducts { (a * G).nonZero(); a * G } // no
            val n1 = G.add(null) // no
            val n2 = Request.sign("hot", null) // no
            fun n3(result: Result): Any = result.id() // no
            fun w1(r: Result) = when (r) { is Result.Signed -> 1; is Result.Verified, is Result.Recovered -> 2 } // no
            fun w2(r: Result) = when (r) { is Result.Signed, is Result.Failed -> 1; is Result.Verified, is Result.Recovered -> 2 }
            suspend fun d1() = keys { generate("k") { generate("inner") } } // no
            suspend fun d2() = keys { pipeline { workers = 1 } } // no
            suspend fun d3() = keys { generate("k") { exportable = true } }
            suspend fun d4() = sign("hot", payload) { allowHighS = true } // no
            fun d5() = sign("hot", payload) // no
            suspend fun d6() = sign("hot", payload) { lowR = true }.recoveryId?.inc()
            """;

    private static final String CASES = """
            #!/usr/bin/env -S signmill run
            package my.scripts
            val payload = Payload.text("é", Hash.SHA256)
            runBlocking {
                when (args[0]) {
                    "throw" -> listOf(1).forEach { error("boom \\u001b[31m") }
                    "sign" -> sign("cold", payload)
                    "look" -> publicKey("cold")
                    "overlook" -> process(flowOf(signRequest("hot", payload))).collect {}
                    else -> println(args.toList())
                }
            }
            """;

    @Test
    void misuseDoesNotCompileAndEachErrorNamesItsLine() throws Exception {
        withoutC2();
        Files.writeString(here.resolve("misuse.signmill.kts"), MISUSE);
        List<String> lines = MISUSE.lines().toList();
        String errors = signmill("run misuse.signmill.kts").complaint(1);
        assertThat(Pattern.compile("(?m)^signmill: misuse.signmill.kts:(\\d+):\\d+: error: ")
                        .matcher(errors)
                        .results()
                        .map(found -> Integer.parseInt(found.group(1)))
                        .distinct())
                .as(errors)
                .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(1, lines.size())
                        .filter(number -> lines.get(number - 1).endsWith("// no"))
                        .boxed()
                        .toList());
    }

    @Test
    void argumentsThrowsTheStoreAndTheCache() throws Exception {
        givenAStore();
        Files.writeString(here.resolve("1 odd-name.kts"), CASES.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        String run = "run '1 odd-name.kts' ";
        withoutC2();
        assertThat(signmill(run + "é --dry-run --help @x --store nowhere -- --store")
                        .expect(0))
                .isEqualTo("[é, --dry-run, --help, @x, --store]\n");
        Path cache = here.resolve("cache/signmill-scripts");
        assertThat(Files.getPosixFilePermissions(cache)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        Object compiled = identityOfTheOneFileIn(cache);

        assertThat(signmill(run + "throw").complaint(1)).isEqualTo("signmill: 1 odd-name.kts:6: boom \\u001b[31m\n");
        assertThat(signmill(run + "sign").complaint(1)).contains("odd-name.kts:7: ", "no key named 'cold'");
        assertThat(signmill(run + "look").complaint(1)).contains("odd-name.kts:8: ", "no key named 'cold'");
        assertThat(signmill(run + "overlook --store nowhere").complaint(3)).contains("there is no store in nowhere");
        assertThat(identityOfTheOneFileIn(cache)).as("compiled once").isEqualTo(compiled);

        environment.put("JAVA_OPTS", "-Xlog:class+load:file=classes");
        assertThat(signmill(run + "again > /dev/full").complaint(1)).contains("cannot write");
        assertThat(text(here.resolve("classes"))).contains("Script_signmill").doesNotContain("lib/compiler");

        Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwxrwx"));
        Run exposed = signmill(run + "exposed");
        assertThat(exposed.expect(0)).isEqualTo("[exposed]\n");
        assertThat(exposed.err()).contains("not an owner-only folder");
        assertThat(text(here.resolve("classes"))).doesNotContain("signmill-scripts", "lib/compiler");
    }

    private static Object identityOfTheOneFileIn(Path folder) throws Exception {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> all = entries.toList();
            assertThat(all).hasSize(1);
            return Files.getAttribute(all.get(0), "fileKey");
        }
    }
}
