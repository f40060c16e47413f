package dev.signmill.benchmarks.process;

import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code signmill stream} with default flags, between two pipes. Feeding and draining those takes from the same cores. */
public final class RunningStream implements AutoCloseable {
    public static final int CHUNK_LINES = 2_048;
    private static final int WARM_UP_CHUNKS = 50;

    private final Process process;
    private final byte[] buffer = new byte[64 << 10];

    public RunningStream(Scratch scratch, Object... options) throws IOException {
        Object[] arguments = Stream.concat(Stream.of("stream", "--workers", Turns.THREADS), Stream.of(options))
                .toArray();
        process = scratch.command("", arguments).start();
    }

    /** Lines in chunks, to be sent round and round. The function gives what follows the id. */
    public static List<byte[]> chunks(int lines, IntFunction<String> fields) {
        return IntStream.range(0, lines / CHUNK_LINES)
                .mapToObj(chunk -> IntStream.range(chunk * CHUNK_LINES, (chunk + 1) * CHUNK_LINES)
                        .mapToObj(i -> "{'id':" + (1_000_000 + i) + "," + fields.apply(i) + "}\n")
                        .collect(Collectors.joining())
                        .replace('\'', '"')
                        .getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    /** First it sends enough for the compiler, and checks that each answer holds the text. */
    public Turns.Side side(List<byte[]> chunks, String success) throws IOException {
        int[] next = {0};
        var answers = process.inputReader(StandardCharsets.UTF_8);
        for (int round = 0; round < 4; round++) {
            CompletableFuture<Void> sending = send(chunks, next, WARM_UP_CHUNKS);
            for (int i = 0; i < WARM_UP_CHUNKS * CHUNK_LINES; i++) {
                Workload.require(answers.readLine().contains(success));
            }
            sending.join();
            Turns.awaitCompiler(process.toHandle());
        }
        double[] last = {100_000};
        return () -> {
            int count = (int) (last[0] * Turns.SECONDS / CHUNK_LINES) + 1;
            long start = System.nanoTime();
            exchange(chunks, next, count);
            last[0] = count * CHUNK_LINES * 1e9 / (System.nanoTime() - start);
            return last[0];
        };
    }

    /** Has about this many lines answered. */
    public void answer(List<byte[]> chunks, int lines) throws IOException {
        exchange(chunks, new int[1], lines / CHUNK_LINES);
    }

    public long peakResidentMebibytes() {
        return Scratch.peakResident(process);
    }

    private void exchange(List<byte[]> chunks, int[] next, int count) throws IOException {
        CompletableFuture<Void> sending = send(chunks, next, count);
        InputStream answers = process.getInputStream();
        for (long left = (long) count * CHUNK_LINES; left > 0; ) {
            int read = answers.read(buffer);
            Workload.require(read > 0);
            left -= lineEnds(read);
        }
        sending.join();
    }

    private int lineEnds(int length) {
        String text = new String(buffer, 0, length, StandardCharsets.ISO_8859_1);
        int count = 0;
        for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
            count++;
        }
        return count;
    }

    private CompletableFuture<Void> send(List<byte[]> chunks, int[] next, int count) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        for (int i = 0; i < count; i++) {
                            process.getOutputStream().write(chunks.get(next[0]++ % chunks.size()));
                        }
                        process.getOutputStream().flush();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                task -> new Thread(task).start());
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** The exit status says that no request failed. */
    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        Workload.require(process.onExit().join().exitValue() == 0);
    }
}
