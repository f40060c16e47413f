package dev.signmill.benchmarks.transactions;

import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.pipeline.Signer;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.RunningStream;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.policy.Guard;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** What a policy, its limits and the synced audit log cost: in a stream, for a lone request, and at the start. */
public final class PolicyCost {
    private static final int RULES = 1_000;
    private static final int ADDRESSES = 1_000_000;
    private static final int RECORDS = 10_000_000;

    /** Twice the transactions that the ledger remembers, so that none is taken for a replay. */
    private static final int RING = 1 << 19;

    private static final String SIGNED = "signedTransaction";
    private static final String HEAD = """
            version: 1
            callers: {local: {}}
            assets: {eth: {chain: ethereum, chainId: 1}}
            limits:
              hourly: {asset: eth, amount: 1000000000, per: 1h}
              daily: {asset: eth, amount: 1000000000, per: 24h}
              requests: {requests: 1000000000, per: 24h}
            rules:
            """;

    private PolicyCost() {}

    public static void run(String part) throws Exception {
        if (part.isEmpty() || part.equals("stream")) {
            stream();
        }
        if (part.isEmpty() || part.equals("lone")) {
            lone();
        }
        if (part.isEmpty() || part.equals("start")) {
            start();
        }
    }

    private static String rule(int number, String keys, String recipients) {
        return "  - {name: r%d, allow: transfer, callers: local, keys: %s, asset: eth, to: %s, maxAmount: 10, maxFee: 0.01}\n"
                .formatted(number, keys, recipients);
    }

    private static Path smallPolicy(Scratch scratch) throws IOException {
        return Files.writeString(scratch.folder.resolve("small.yaml"), HEAD + rule(0, "any", "any"));
    }

    /** Each rule has two or three of the keys, so that every rule is used. */
    private static Path largePolicy(Scratch scratch) throws IOException {
        Files.write(
                scratch.folder.resolve("customers"),
                IntStream.range(0, ADDRESSES)
                        .mapToObj(i -> Transfers.of(i).to())
                        .toList());
        StringBuilder policy = new StringBuilder(HEAD);
        for (int rule = 1; rule <= RULES; rule++) {
            String keys = IntStream.iterate(rule, key -> key <= Lines.HOT_KEYS, key -> key + RULES)
                    .mapToObj(key -> "key-" + key)
                    .collect(Collectors.joining(", ", "[", "]"));
            policy.append(rule(rule, keys, "{file: customers}"));
        }
        return Files.writeString(scratch.folder.resolve("large.yaml"), policy);
    }

    private static Path newLog(Scratch scratch, String name) throws IOException, InterruptedException {
        Path log = scratch.folder.resolve(name);
        scratch.signmill("", "audit", "init", log);
        return log;
    }

    private static void stream() throws Exception {
        List<byte[]> lines = Transfers.lines(RING);
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS);
                RunningStream guarded = new RunningStream(
                        scratch, "--policy", largePolicy(scratch), "--audit", newLog(scratch, "log"));
                RunningStream plain = new RunningStream(scratch)) {
            Turns turns = new Turns(guarded.side(lines, SIGNED), plain.side(lines, SIGNED));
            System.out.printf("| Transfers through `stream` | A second | Ratio | Peak resident, MiB |%n");
            System.out.printf("| --- | --- | --- | --- |%n");
            System.out.printf("| With none | %,.0f | | %d |%n", turns.rate(1), plain.peakResidentMebibytes());
            System.out.printf(
                    "| With the policy and the log | %,.0f | %s | %d |%n",
                    turns.rate(0), turns.share(0, 1), guarded.peakResidentMebibytes());
        }
    }

    private interface Step {
        void run() throws IOException;
    }

    private static void lone() throws Exception {
        try (Signer signer = new Signer();
                Guard guard = Guard.builder()
                        .policy(smallPolicy(signer.scratch))
                        .audit(newLog(signer.scratch, "log"))
                        .open();
                Pipeline guarded = signer.settings().guard(guard).build();
                Pipeline plain = signer.settings().build();
                FileOutputStream file = new FileOutputStream(
                        signer.scratch.folder.resolve("synced").toFile(), true)) {
            Signer.requireSigned(guarded.process(Flux.range(0, 200_000).map(PolicyCost::request))
                    .blockLast());
            Turns.awaitCompiler(ProcessHandle.current());
            byte[] record = new byte[900];
            double[][] micros = new double[3][4_000];
            for (int i = -micros[0].length; i < micros[0].length; i++) {
                Request request = request(ADDRESSES + i);
                int at = Math.max(0, i);
                micros[0][at] =
                        micros(() -> Signer.requireSigned(plain.submit(request).block()));
                micros[1][at] = micros(
                        () -> Signer.requireSigned(guarded.submit(request).block()));
                micros[2][at] = micros(() -> {
                    file.write(record);
                    file.getFD().sync();
                });
            }
            double[] median = Arrays.stream(micros)
                    .mapToDouble(times -> Quantiles.of(times, 0.5))
                    .toArray();
            System.out.printf("| With none, µs | With them, µs | One append and sync, µs | Added, over that |%n");
            System.out.printf("| --- | --- | --- | --- |%n");
            System.out.printf(
                    "| %.0f | %.0f | %.0f | **%.2f×** |%n",
                    median[0], median[1], median[2], (median[1] - median[0]) / median[2]);
        }
    }

    private static Request request(int nonce) {
        return Request.sign(
                "key-1",
                Payload.of(
                        EthereumTransaction.fromJson(Transfers.of(nonce).json().replace('\'', '"'))));
    }

    /** After a pause, so that every thread has gone to sleep. */
    private static double micros(Step step) throws IOException {
        LockSupport.parkNanos(200_000);
        long start = System.nanoTime();
        step.run();
        return (System.nanoTime() - start) / 1e3;
    }

    private static void start() throws Exception {
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS)) {
            Path small = smallPolicy(scratch);
            Path empty = newLog(scratch, "empty");
            Path full = newLog(scratch, "full");
            try (RunningStream filling = new RunningStream(scratch, "--policy", small, "--audit", full)) {
                filling.answer(Transfers.lines(RING), RECORDS);
            }
            System.out.printf("| Start | To the first signature, s | Over an empty log | Peak resident, MiB |%n");
            System.out.printf("| --- | --- | --- | --- |%n");
            startRow("Ten million records", scratch, small, full, empty);
            leaveLastFileToBeRead(scratch, small, full);
            startRow("The same after `kill -9`, with 61 MiB to read", scratch, small, full, empty);
            startRow("The same, with 1,000 rules and a million addresses", scratch, largePolicy(scratch), full, empty);
        }
    }

    /** A run's first new file comes with a snapshot. This all but fills that file. */
    private static void leaveLastFileToBeRead(Scratch scratch, Path policy, Path log) throws Exception {
        List<byte[]> lines = Transfers.lines(RING / 2);
        RunningStream stream = new RunningStream(scratch, "--policy", policy, "--audit", log);
        Path first = lastFile(log);
        for (int chunk = 0; lastFile(log).equals(first) || Files.size(lastFile(log)) < 61 << 20; chunk++) {
            stream.answer(List.of(lines.get(chunk)), RunningStream.CHUNK_LINES);
        }
        stream.kill();
    }

    private static Path lastFile(Path log) throws IOException {
        try (var files = Files.list(log)) {
            return files.filter(file -> file.toString().endsWith(".jsonl"))
                    .max(Path::compareTo)
                    .orElseThrow();
        }
    }

    private static void startRow(String name, Scratch scratch, Path policy, Path full, Path empty) throws Exception {
        double[] seconds = new double[3];
        double[] ratios = new double[seconds.length];
        long resident = 0;
        for (int turn = 0; turn < seconds.length; turn++) {
            Scratch.Usage usage = firstSignature(scratch, policy, full);
            seconds[turn] = usage.seconds();
            ratios[turn] =
                    usage.seconds() / firstSignature(scratch, policy, empty).seconds();
            resident = Math.max(resident, usage.residentMebibytes());
        }
        System.out.printf(
                "| %s | %.2f | **%.2f×** | **%d** |%n",
                name, Quantiles.of(seconds, 0.5), Quantiles.of(ratios, 0.5), resident);
    }

    /** It is killed then, and so writes no snapshot that would help the next start. */
    private static Scratch.Usage firstSignature(Scratch scratch, Path policy, Path log) throws Exception {
        byte[] line = ("{'op':'sign','key':'key-1','ethereumTransaction':"
                        + Transfers.of(0).json() + "}\n")
                .replace('\'', '"')
                .getBytes(StandardCharsets.UTF_8);
        long start = System.nanoTime();
        Process process = scratch.command("", "stream", "--policy", policy, "--audit", log)
                .start();
        try {
            process.getOutputStream().write(line);
            process.getOutputStream().flush();
            Workload.require(
                    process.inputReader(StandardCharsets.UTF_8).readLine().contains(SIGNED));
            return new Scratch.Usage((System.nanoTime() - start) / 1e9, Scratch.peakResident(process));
        } finally {
            process.destroyForcibly().waitFor();
        }
    }
}
