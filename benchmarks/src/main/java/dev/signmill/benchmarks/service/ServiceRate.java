package dev.signmill.benchmarks.service;

import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.PausedStream;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Hash;
import dev.signmill.server.Web3jBaseline;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** {@code signmill serve} under h2load, which runs on the same cores. */
public final class ServiceRate {
    private static final List<String> PARTS =
            List.of("stream", "single", "http2", "baseline", "lone", "ready", "memory");
    private static final String DIGEST = "7f".repeat(32);
    private static final int LINES = 2 * Lines.RING;

    /** With a seven-digit id. An error has another length. */
    private static final int ANSWER_BYTES = 173;

    private static final List<Object> HTTP1 = List.of("--h1", "-c", 64);
    private static final List<Object> HTTP2 = List.of("-c", 8, "-m", 32);

    private final Scratch scratch;
    private final List<byte[]> chunks = Lines.signs(LINES, Lines::hotKey);

    private ServiceRate(Scratch scratch) {
        this.scratch = scratch;
    }

    public static void run(String only) throws Exception {
        System.out.printf("| Work | Signmill | Beside | Ratio |%n| --- | --- | --- | --- |%n");
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS)) {
            ServiceRate rate = new ServiceRate(scratch);
            for (String part : only.isEmpty() ? PARTS : List.of(only)) {
                switch (part) {
                    case "stream" -> rate.stream();
                    case "single" -> rate.single("HTTP/1.1", HTTP1);
                    case "http2" -> rate.single("HTTP/2", HTTP2);
                    case "baseline" -> rate.baseline();
                    case "lone" -> rate.lone();
                    case "ready" -> ready();
                    case "memory" -> rate.memory();
                    default -> throw new IllegalArgumentException("the parts are " + PARTS);
                }
            }
        }
    }

    private List<Object> lines(RunningServer server) throws IOException {
        Path file = scratch.folder.resolve("lines");
        try (OutputStream out = Files.newOutputStream(file)) {
            for (byte[] chunk : chunks) {
                out.write(chunk);
            }
        }
        return List.of("--h1", "-d", file, "-H", "content-type: application/x-ndjson", server.url + "/v1/requests");
    }

    private List<Object> post(String url, String body) throws IOException {
        Path file = Files.writeString(Files.createTempFile(scratch.folder, "body", ""), body.replace('\'', '"'));
        return List.of("-d", file, "-H", "content-type: application/json", url);
    }

    private List<Object> one(RunningServer server) throws IOException {
        return post(server.url + "/v1/requests", "{'id':1,'op':'sign','key':'key-1','digest':'" + DIGEST + "'}");
    }

    private static List<Object> join(List<?> first, List<?> second) {
        return Stream.<Object>concat(first.stream(), second.stream()).toList();
    }

    private static Turns.Side streaming(List<Object> lines) {
        return () -> {
            H2load run = new H2load(lines, "-n", 1).await();
            Workload.require(run.bodyBytes() == (long) LINES * ANSWER_BYTES);
            return LINES / run.seconds();
        };
    }

    private void stream() throws Exception {
        try (RunningServer server = RunningServer.of(scratch, "--no-auth")) {
            Turns.Side served = streaming(lines(server));
            server.warm(6, served);
            try (PausedStream stream = new PausedStream(scratch, chunks, 1.8 * served.rate(), "signature")) {
                Turns turns = new Turns(served, stream);
                System.out.printf(
                        "| Streamed lines, a second | %,.0f | `stream`: %,.0f | %s |%n",
                        turns.rate(0), turns.rate(1), turns.share(0, 1));
            }
        }
    }

    private void single(String protocol, List<Object> load) throws Exception {
        try (RunningServer server = RunningServer.of(scratch, "--no-auth")) {
            Turns.Side signing = H2load.side(join(load, one(server)));
            Turns.Side empty = H2load.side(join(load, List.of(server.url + "/health")));
            server.warm(16, signing, empty);
            Turns turns = new Turns(signing, empty);
            System.out.printf(
                    "| One signature a request, %s | %,.0f | `/health`: %,.0f | %s |%n",
                    protocol, turns.rate(0), turns.rate(1), turns.share(0, 1));
        }
    }

    private void baseline() throws Exception {
        String publicKey;
        try (KeyStore store = KeyStore.openReadOnly(scratch.store(), Passphrase.of(Scratch.PASSPHRASE.toCharArray()))) {
            publicKey = HexFormat.of()
                    .formatHex(store.find("key-1").orElseThrow().publicKey().toUncompressed(), 1, 65);
        }
        try (RunningServer server = RunningServer.baseline(scratch)) {
            String body = "{'data':'0x" + DIGEST + "'}";
            Turns.Side ours = H2load.side(join(HTTP1, post(server.url + "/api/v1/eth1/sign/0x" + publicKey, body)));
            Turns.Side theirs = H2load.side(join(HTTP1, post(server.url + Web3jBaseline.PATH, body)));
            server.warm(16, ours, theirs);
            Turns turns = new Turns(ours, theirs);
            System.out.printf(
                    "| Web3Signer's signing route, HTTP/1.1 | %,.0f | With web3j: %,.0f | **%.1f×** |%n",
                    turns.rate(0), turns.rate(1), turns.ratio(0, 1));
        }
    }

    /** Two callers, whose tokens are their names. */
    private RunningServer guarded() throws IOException, InterruptedException {
        Path policy = Files.writeString(
                scratch.folder.resolve("policy.yaml"), """
                version: 1
                callers:
                  lone: {tokenSha256: %s}
                  flood: {tokenSha256: %s}
                rules:
                  - {name: all, allow: raw, callers: [lone, flood], keys: ["key-*"]}
                """.formatted(sha256("lone"), sha256("flood")));
        Path audit = Files.createTempDirectory(scratch.folder, "audit").resolve("log");
        scratch.signmill("", "audit", "init", audit);
        return RunningServer.of(scratch, "--policy", policy, "--audit", audit);
    }

    private static String sha256(String token) {
        return HexFormat.of().formatHex(Hash.SHA256.digest(token.getBytes(StandardCharsets.UTF_8)));
    }

    private static List<Object> as(String caller, List<Object> arguments) {
        return join(List.of("-H", "authorization: Bearer " + caller), arguments);
    }

    private void lone() throws Exception {
        try (RunningServer server = guarded()) {
            List<Object> stream = as("flood", lines(server));
            List<Object> singles = as("flood", join(HTTP1, one(server)));
            Turns.Side streamed = streaming(stream);
            server.warm(4, streamed, H2load.side(singles));
            H2load trickle = new H2load(as("lone", one(server)), "--h1", "--rps", 100, "-D", 60);
            double slowed;
            try {
                server.warm(3, streamed);
                slowed = streamed.rate();
            } finally {
                trickle.stop();
            }
            // Until the stream no longer leaves room.
            Thread.sleep(1_100);
            double free = streamed.rate();
            System.out.printf(
                    "| A logged stream beside a lone caller, lines a second | %,.0f | Alone: %,.0f | %.0f%% |%n",
                    slowed, free, 100 * slowed / free);
            double alone = p99(server);
            for (List<Object> load : List.of(stream, singles)) {
                H2load flood = new H2load(load, "-D", 60);
                try {
                    double beside = p99(server);
                    Workload.require(flood.isRunning());
                    System.out.printf(
                            "| A lone caller's p99 beside %s | **%.1f ms** | Alone: %.1f ms | |%n",
                            load.equals(stream) ? "a stream" : "64 connections", beside, alone);
                } finally {
                    flood.stop();
                }
            }
        }
    }

    private double p99(RunningServer server) throws IOException {
        Path log = Files.createTempFile(scratch.folder, "times", "");
        new H2load(as("lone", one(server)), "--h1", "-n", 800, "--rps", 100, "--log-file", log).await();
        double[] millis = Files.readAllLines(log).stream()
                .mapToDouble(line -> Long.parseLong(line.split("\t", -1)[2]) / 1e3)
                .toArray();
        return Quantiles.of(millis, 0.99);
    }

    private static void ready() throws Exception {
        try (Scratch many = Lines.storeOf(1_000_000);
                Scratch few = Lines.storeOf(10)) {
            double[][] seconds = new double[2][5];
            for (int turn = 0; turn < 10; turn++) {
                try (RunningServer server = RunningServer.of(turn % 2 == 0 ? many : few, "--no-auth")) {
                    new H2load(List.of("--h1", server.url + "/ready")).await();
                    seconds[turn % 2][turn / 2] = server.secondsToReady;
                }
            }
            double large = Quantiles.of(seconds[0], 0.5);
            double small = Quantiles.of(seconds[1], 0.5);
            System.out.printf(
                    "| Ready, with a million keys | %.2f s | Ten keys: %.2f s | **%.2f×** |%n",
                    large, small, large / small);
            try (RunningServer server = RunningServer.of(many, "--no-auth")) {
                long start = System.nanoTime();
                Turns.awaitCompiler(server.process.toHandle());
                System.out.printf(
                        "| Their addresses, indexed after that | %.0f s, %d MiB resident | | |%n",
                        (System.nanoTime() - start) / 1e9, Scratch.peakResident(server.process));
            }
        }
    }

    private void memory() throws Exception {
        try (RunningServer server = guarded()) {
            new H2load(as("flood", one(server)), "--h1", "-c", 1_000, "-n", 300_000).await();
            System.out.printf(
                    "| Peak resident memory, 1,000 busy connections | **%d MiB** | | |%n",
                    Scratch.peakResident(server.process));
        }
    }
}
