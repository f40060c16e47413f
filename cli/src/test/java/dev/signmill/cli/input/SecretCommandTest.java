package dev.signmill.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.cli.terminal.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class SecretCommandTest {
    @TempDir
    Path here;

    private static String secretOf(String line) {
        return new String(SecretInput.fromCommand("--option", line, false), UTF_8);
    }

    @Test
    void itsOutputIsReadAsAFileIs() {
        assertThat(secretOf("printf ' a b '")).isEqualTo(" a b ");
        assertThat(secretOf("printf 'a\\r\\n'")).isEqualTo("a");
        assertThat(secretOf("printf 'a\\nb\\n\\n'")).isEqualTo("a\nb\n");
        assertThat(secretOf("printf '\\357\\273\\277\\303\\251\\n'")).isEqualTo("\u00e9");
        assertThat(secretOf("printf a; sleep 0.05; cat; echo b | tr b c")).isEqualTo("ac");
        assertThat(secretOf("head -c 65536 /dev/zero")).hasSize(65_536);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            echo hunter2; echo hunter2 >&2; exit 7 @ failed with status 7
            echo hunter2; kill -9 $$               @ failed with status 137
            ./hunter2                              @ on the PATH
            echo hunter2 >&2; echo                 @ printed nothing
            yes hunter2                            @ over 64 KiB
            head -c 65537 /dev/zero                @ over 64 KiB
            ' '                                    @ is empty
            """)
    void aFailureShowsNeitherTheLineNorItsOutput(String line, String complaint) {
        assertThat(assertThrows(Failure.class, () -> secretOf(line)).text)
                .contains("--option", complaint)
                .doesNotContain("hunter2");
    }

    @Test
    void aSlowOneIsStopped() {
        SecretCommand slow = new SecretCommand("--option", "exec sleep 987", Duration.ofMillis(50));
        assertThat(assertThrows(Failure.class, slow::output).text).contains("took over");
        ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").endsWith("sleep 987"))
                .forEach(child -> child.onExit().join());
    }

    @Test
    void whatARefusedOneHasStartedIsStoppedToo() throws Exception {
        Path fifo = here.resolve("held");
        assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor())
                .isZero();
        Process watcher = new ProcessBuilder("cat", fifo.toString()).start();
        assertThrows(Failure.class, () -> secretOf("exec 3>'" + fifo + "'; sleep 987 & yes"));
        assertThat(watcher.waitFor()).as("no writer is left").isZero();
    }

    @Test
    void anAgentThatKeepsItsOutputOpenIsNotWaitedForNorStopped() {
        ProcessHandle agent = ProcessHandle.of(Long.parseLong(secretOf("sleep 987 & echo $!")))
                .orElseThrow();
        assertThat(agent.destroyForcibly()).isTrue();
    }

    @Test
    void aNewSecretMustComeTwiceTheSame() throws Exception {
        String counting = "echo run >>'%1$s'; cat '%1$s'".formatted(here.resolve("runs"));
        assertThat(assertThrows(Failure.class, () -> SecretInput.fromCommand("--option", counting, true)).text)
                .contains("the same every time");
        assertThat(Files.readAllLines(here.resolve("runs"))).hasSize(2);
        assertThat(SecretInput.fromCommand("--option", "echo long enough", true))
                .asString()
                .isEqualTo("long enough");
    }

    @Test
    void shortnessIsCountedInCharacters() {
        assertThat(SecretInput.isShort("\u5bc6".repeat(7).getBytes(UTF_8))).isTrue();
        assertThat(SecretInput.isShort("12345678".getBytes(UTF_8))).isFalse();
    }
}
