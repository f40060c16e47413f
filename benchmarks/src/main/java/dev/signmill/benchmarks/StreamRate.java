package dev.signmill.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** {@code signmill stream} from a file to a file with two workers, timed from outside: start-up and JSON count. */
final class StreamRate {
    private static final int KEYS = 10_000;
    private static final HexFormat HEX = HexFormat.of();

    private StreamRate() {}

    static void run(int signatures) throws Exception {
        System.out.printf(
                "| Work | Lines | A second | Over twice the peer's one-thread rate | Over the peer on two threads |%n");
        System.out.printf("| --- | --- | --- | --- | --- |%n");
        try (Scratch scratch = new Scratch()) {
            scratch.signmill("", "init");
            scratch.signmill("", "key", "new", "key", "--count", KEYS);
            SplittableRandom random = new SplittableRandom(1);
            byte[] digest = new byte[32];
            measure(scratch, "Sign", signatures, "signature", i -> {
                random.nextBytes(digest);
                return "\"op\":\"sign\",\"key\":\"key-" + (1 + i % KEYS) + "\",\"digest\":\"" + HEX.formatHex(digest);
            });
            Workload work = new Workload();
            measure(scratch, "Verify", signatures / 3, "\"valid\":true", i -> {
                Workload.Item item = work.next();
                return "\"op\":\"verify\",\"publicKey\":\"" + HEX.formatHex(item.publicKey()) + "\",\"digest\":\""
                        + HEX.formatHex(item.digest()) + "\",\"signature\":\"" + HEX.formatHex(item.ecdsa());
            });
        }
    }

    private static void measure(Scratch scratch, String work, int lines, String success, IntFunction<String> fields)
            throws Exception {
        Path requests = write(scratch.folder.resolve("requests"), lines, fields);
        double peerAlone = Comparison.rate("Libsecp256k1.ecdsa" + work, 1);
        double peerOnTwo = Comparison.rate("Libsecp256k1.ecdsa" + work, 2);
        double rate =
                lines / scratch.signmill("", "stream", requests, "--workers", 2).seconds();
        peerAlone = Math.max(peerAlone, Comparison.rate("Libsecp256k1.ecdsa" + work, 1));
        peerOnTwo = Math.max(peerOnTwo, Comparison.rate("Libsecp256k1.ecdsa" + work, 2));
        Workload.require(scratch.linesWith(success) == lines);
        System.out.printf(
                "| %s | %,d | %,.0f | **%.2f×** | %.2f× |%n",
                work, lines, rate, rate / (2 * peerAlone), rate / peerOnTwo);
    }

    private static Path write(Path file, int lines, IntFunction<String> fields) throws IOException {
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            for (int i = 0; i < lines; i++) {
                out.write("{\"id\":" + i + "," + fields.apply(i) + "\"}\n");
            }
        }
        return file;
    }
}
