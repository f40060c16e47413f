package dev.signmill.benchmarks.process;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** {@code signmill stream} with default flags, from a file to a file. Between its turns it is stopped by a signal. */
public final class PausedStream implements Turns.Side, AutoCloseable {
    private static final int WARM_UP_SECONDS = 12;
    private static final int SETTLE_MILLIS = 30;

    private final Path answers;
    private final Process process;
    private final int answerBytes;

    /** The chunks are repeated for as long as it could need at this rate. Their answers must be of one length. */
    public PausedStream(Scratch scratch, List<byte[]> chunks, double mostASecond, String success)
            throws IOException, InterruptedException {
        Path requests = scratch.folder.resolve("requests");
        double lines = mostASecond * (WARM_UP_SECONDS + 1.5 * Turns.secondsForEachSide());
        try (OutputStream file = Files.newOutputStream(requests)) {
            for (int i = 0; i < lines / RunningStream.CHUNK_LINES; i++) {
                file.write(chunks.get(i % chunks.size()));
            }
        }
        answers = scratch.folder.resolve("out");
        process = scratch.start("", "stream", requests, "--workers", Turns.THREADS);
        Thread.sleep(WARM_UP_SECONDS * 1_000L);
        signal("STOP");
        try (Stream<String> written = Files.lines(answers)) {
            List<String> sample = written.limit(100_000).toList();
            answerBytes = sample.get(0).length() + 1;
            Workload.require(
                    sample.stream().allMatch(line -> line.contains(success) && line.length() + 1 == answerBytes));
        }
    }

    @Override
    public double rate() throws IOException, InterruptedException {
        signal("CONT");
        Thread.sleep(SETTLE_MILLIS);
        long start = System.nanoTime();
        long before = Files.size(answers);
        Thread.sleep((long) (1_000 * Turns.SECONDS));
        double rate = (Files.size(answers) - before) * 1e9 / answerBytes / (System.nanoTime() - start);
        signal("STOP");
        return rate;
    }

    /** It fails if the process has run out of requests. */
    private void signal(String name) throws IOException, InterruptedException {
        Workload.require(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor()
                == 0);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
