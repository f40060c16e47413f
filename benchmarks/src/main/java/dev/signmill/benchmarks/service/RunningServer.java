package dev.signmill.benchmarks.service;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.server.Web3jBaseline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A server in a process of its own, on a free port of loopback. */
final class RunningServer implements AutoCloseable {
    private static final Pattern LISTENING = Pattern.compile("Listening on (\\S+);");

    final Process process;
    final String url;

    /** From its start until it listened, from when it is ready. */
    final double secondsToReady;

    private RunningServer(Scratch scratch, ProcessBuilder command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(scratch.folder, "server", ".log");
        long start = System.nanoTime();
        process = command.redirectError(log.toFile()).start();
        Matcher line = LISTENING.matcher("");
        while (!line.reset(Files.readString(log)).find()) {
            if (!process.isAlive()) {
                throw new IllegalStateException(Files.readString(log));
            }
            Thread.sleep(5);
        }
        secondsToReady = (System.nanoTime() - start) / 1e9;
        url = line.group(1);
    }

    /** {@code signmill serve}, with default flags but for these. */
    static RunningServer of(Scratch scratch, Object... options) throws IOException, InterruptedException {
        Object[] arguments = Stream.concat(Stream.of("serve", "--listen", "127.0.0.1:0"), Stream.of(options))
                .toArray();
        return new RunningServer(scratch, scratch.command("", arguments));
    }

    static RunningServer baseline(Scratch scratch) throws IOException, InterruptedException {
        return new RunningServer(
                scratch,
                scratch.command("")
                        .command(List.of(
                                System.getProperty("java.home") + "/bin/java",
                                "--add-modules=jdk.incubator.vector",
                                "-XX:+UseSerialGC",
                                "-Xmn32m",
                                "-Xms112m",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Web3jBaseline.class.getName())));
    }

    /** Runs the sides in turn until the server's compiler has caught up. */
    void warm(int rounds, Turns.Side... sides) throws Exception {
        for (int round = 0; round < rounds; round++) {
            for (Turns.Side side : sides) {
                var unused = side.rate();
            }
            Turns.awaitCompiler(process.toHandle());
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
