package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged command through its launcher, from another folder, as a user would. */
@Timeout(300)
abstract class CommandCase {
    private static final ObjectMapper JSON = new ObjectMapper();
    static final Path ROOT = Path.of(System.getProperty("signmill.root", "..")).toAbsolutePath();
    static final String SECRET = text(ROOT.resolve("examples/example-key.hex")).strip();
    static final SigningKey HOT = SigningKey.fromHex(SECRET).orElseThrow();

    @TempDir
    Path here;

    final Map<String, String> environment =
            new HashMap<>(Map.of("SIGNMILL_STORE", "my store", "SIGNMILL_PASSPHRASE", "open sesame"));
    private final List<Process> started = new ArrayList<>();
    private String javaOptions = "";

    record Run(int status, String out, String err) {
        /** Standard output, after checking the status and that no stack trace or secret was shown. */
        String expect(int expected) {
            assertThat(status).as("%s%n%s", out, err).isEqualTo(expected);
            assertThat(err).doesNotContain("\tat ", "Exception", "WARNING", SECRET.substring(8, 24));
            return out;
        }

        /** One line on standard error, and nothing on standard output. */
        String complaint(int expected) {
            assertThat(expect(expected)).isEmpty();
            assertThat(err).startsWith("signmill: ");
            return err;
        }

        List<JsonNode> json() {
            return out.lines().map(CommandCase::parse).toList();
        }
    }

    static JsonNode parse(String line) {
        try {
            return JSON.readTree(line);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A store with the key "hot", made in this process to save two commands. */
    void givenAStore() {
        try (KeyStore store = KeyStore.create(here.resolve("my store"), new CheapPassphrase("open sesame"))) {
            store.importKey("hot", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT.withExportable(true));
        }
    }

    /** From now on $S is the launcher of a copy in the archive's layout, whose own jars a test may change. */
    void givenAnInstall(String folder) throws Exception {
        run("""
                        set -e; umask 022; built=${S%%/*}/cli/target; mkdir -p '%1$s/lib'; cd '%1$s'
                        cp -R "$built/bin" .; chmod +x bin/signmill
                        cp -R "$built/lib/launcher" "$built/lib/quick" "$built/lib/signmill.jar" lib
                        for jar in "$built"/lib/*-*.jar; do set -- "$@" "$jar"; done; ln -s "$@" lib
                        """.formatted(folder)).expect(0);
        environment.put("S", here.resolve(folder + "/bin/signmill").toString());
    }

    /** What a summary says of the workers. Under a CPU quota, as in many containers, they are not pinned by default. */
    static String defaultPinning() {
        return Runtime.getRuntime().availableProcessors()
                        < Pipeline.allowedCpus().size()
                ? "not pinned"
                : "pinned to CPU";
    }

    /** For commands that are over before C2 would pay: it would take the core that another test needs. */
    void withoutC2() {
        javaOptions = "-XX:TieredStopAtLevel=1 -XX:-UsePerfData";
    }

    /** A shell line in which $S is the launcher. It has no terminal, even if the build has one. */
    ProcessBuilder shell(String line) throws IOException {
        Path script = Files.writeString(Files.createTempFile(here, "line", ".sh"), line);
        ProcessBuilder builder = new ProcessBuilder("setsid", "sh", script.toString()).directory(here.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("SIGNMILL.*|JAVA_OPTS|LANG|LC_.*"));
        builder.environment()
                .putAll(Map.of("S", ROOT.resolve("signmill").toString(), "JAVA_HOME", System.getProperty("java.home")));
        builder.environment().put("XDG_CACHE_HOME", here.resolve("cache").toString());
        // Or each test would leave a cache being made behind it. ClassCacheIT turns it on.
        builder.environment().put("SIGNMILL_CLASS_CACHE", "off");
        builder.environment().putAll(environment);
        if (!javaOptions.isEmpty()) {
            builder.environment().merge("JAVA_OPTS", javaOptions, (own, quick) -> quick + " " + own);
        }
        return builder;
    }

    Process start(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        started.add(process);
        return process;
    }

    Run run(String line) throws Exception {
        Path out = Files.createTempFile(here, "out", "");
        Path err = Files.createTempFile(here, "err", "");
        Process process = start(shell(line).redirectOutput(out.toFile()).redirectError(err.toFile()));
        process.getOutputStream().close();
        return new Run(process.waitFor(), text(out), text(err));
    }

    Run signmill(String arguments) throws Exception {
        return run("exec \"$S\" " + arguments);
    }

    /** JUnit would warn of each link that leads out of its folder. */
    @AfterEach
    void unlinkJars() throws IOException {
        try (Stream<Path> links = Files.find(here, 3, (path, found) -> found.isSymbolicLink())) {
            links.toList().forEach(link -> link.toFile().delete());
        } catch (UncheckedIOException closedByTheTest) {
            // JUnit removes the rest.
        }
    }

    @AfterEach
    void endProcesses() {
        started.forEach(process -> {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        });
    }
}
