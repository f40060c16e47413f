package dev.signmill.benchmarks.command;

import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Short commands from start to exit, in turns with an earlier release, each from its unpacked archive. */
public final class StartUp {
    private static final String RELEASE = "a2ea8b7";
    private static final int LINES = 50_000;

    /** A shell line in which $S is the launcher, and how many lines of its output must hold the text. */
    private record Work(String title, String line, String success, int count) {}

    private static final List<Work> WORKS = List.of(
            new Work("`--help`", "\"$S\" --help", "Usage: signmill", 1),
            new Work("One line from a pipe, with no store", "cat one | \"$S\" stream", "\"valid\":true", 1),
            new Work("50,000 lines to sign, from a file", "\"$S\" stream many", "signature", LINES),
            new Work("The same from a pipe", "cat many | \"$S\" stream", "signature", LINES));

    private final Scratch scratch;
    private final Path before;
    private final Path now;

    private StartUp(Scratch scratch, Path before, Path now) {
        this.scratch = scratch;
        this.before = before;
        this.now = now;
    }

    /** Each folder is an unpacked archive, or empty to have it built. */
    public static void run(int turns, String earlier, String current) throws Exception {
        try (Scratch scratch = new Scratch()) {
            Path before = earlier.isEmpty() ? release() : Path.of(earlier);
            Path now = current.isEmpty() ? unpack(Path.of("."), scratch.folder.resolve("now")) : Path.of(current);
            new StartUp(scratch, before.toAbsolutePath(), now.toAbsolutePath()).measure(turns);
        }
    }

    private void measure(int turns) throws Exception {
        writeRequests();
        shell(before, "off", "\"$S\" init && \"$S\" key new hot");
        String cache = scratch.folder.resolve("classes").toString();
        double making = shell(now, cache, "\"$S\" --cache-classes");
        System.out.printf("| Work | %s, s | Now, s | Ratio | Range of turns | First run, s | Its ratio |%n", RELEASE);
        System.out.printf("| --- | --- | --- | --- | --- | --- | --- |%n");
        for (Work work : WORKS) {
            double[] old = new double[turns];
            double[] cached = new double[turns];
            double[] first = new double[turns];
            for (int turn = 0; turn < turns; turn++) {
                old[turn] = time(work, before, "off");
                cached[turn] = time(work, now, cache);
                // As a first run, but for ordering the cache, whose making would disturb the next turn.
                first[turn] = time(work, now, "off");
            }
            double[] ratios = over(cached, old);
            System.out.printf(
                    "| %s | %.2f | %.2f | **%.2f×** | %.2f to %.2f | %.2f | %.2f× |%n",
                    work.title(),
                    Quantiles.of(old, 0.5),
                    Quantiles.of(cached, 0.5),
                    Quantiles.of(ratios, 0.5),
                    Quantiles.of(ratios, 0),
                    Quantiles.of(ratios, 1),
                    Quantiles.of(first, 0.5),
                    Quantiles.of(over(first, old), 0.5));
        }
        System.out.printf("%nMaking the class cache took %.1f s.%n", making);
    }

    private static double[] over(double[] times, double[] others) {
        return IntStream.range(0, times.length)
                .mapToDouble(turn -> times[turn] / others[turn])
                .toArray();
    }

    private void writeRequests() throws IOException {
        HexFormat hex = HexFormat.of();
        Workload.Item item = new Workload().next();
        Files.writeString(
                scratch.folder.resolve("one"),
                "{\"op\":\"verify\",\"publicKey\":\"%s\",\"digest\":\"%s\",\"signature\":\"%s\"}\n"
                        .formatted(
                                hex.formatHex(item.publicKey()),
                                hex.formatHex(item.digest()),
                                hex.formatHex(item.ecdsa())));
        Files.write(
                scratch.folder.resolve("many"),
                IntStream.range(0, LINES)
                        .mapToObj(
                                i -> "{\"id\":%d,\"op\":\"sign\",\"key\":\"hot\",\"digest\":\"%064x\"}".formatted(i, i))
                        .toList());
    }

    private double time(Work work, Path install, String cache) throws Exception {
        double seconds = shell(install, cache, work.line());
        Workload.require(scratch.linesWith(work.success()) == work.count());
        return seconds;
    }

    private double shell(Path install, String cache, String line) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", line)
                .redirectError(scratch.folder.resolve("err").toFile())
                .directory(scratch.folder.toFile())
                .redirectOutput(scratch.folder.resolve("out").toFile());
        builder.environment()
                .putAll(Map.of(
                        "S",
                        install.resolve("bin/signmill").toString(),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "JAVA_OPTS",
                        "",
                        "SIGNMILL_CLASS_CACHE",
                        cache,
                        "SIGNMILL_STORE",
                        scratch.store().toString(),
                        "SIGNMILL_PASSPHRASE",
                        Scratch.PASSPHRASE));
        long start = System.nanoTime();
        if (builder.start().waitFor() != 0) {
            throw new IllegalStateException(line + " failed: " + Files.readString(scratch.folder.resolve("err")));
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** Built once, and kept until {@code mvn clean}. */
    private static Path release() throws Exception {
        Path install = Path.of("benchmarks/target", RELEASE);
        if (!Files.exists(install.resolve("bin/signmill"))) {
            Path sources = Files.createDirectories(Path.of("benchmarks/target", RELEASE + "-sources"));
            build("git archive " + RELEASE + " | tar -x -C \"$1\"", sources, install);
            unpack(sources, install);
        }
        return install;
    }

    private static Path unpack(Path sources, Path install) throws Exception {
        build("""
                module=cli; [ ! -d "$1/archives" ] || module=archives
                (cd "$1" && mvn -B -q -Dmaven.test.skip package -Parchives -pl $module -am) >&2 && mkdir -p "$2" &&
                tar -xzf "$(ls "$1/$module"/target/signmill-*.tar.gz | grep -v linux-x86_64)" -C "$2" --strip-components 1
                """, sources, install);
        return install;
    }

    private static void build(String script, Path sources, Path install) throws Exception {
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", script, "sh", sources.toString(), install.toString());
        if (builder.inheritIO().start().waitFor() != 0) {
            throw new IllegalStateException("cannot build the archive in " + sources);
        }
    }
}
