package dev.signmill.benchmarks.engine;

import dev.signmill.benchmarks.measuring.Quantiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Signmill beside its peers, as a table and a chart. A shared machine's speed drifts by the minute, so each row's two
 * benchmarks run back to back, in several rounds of fresh JVMs, and the table gives the median of the rounds' ratios.
 */
public final class Comparison {
    private record Pair(String work, String ours, String peer) {}

    record Row(String work, String peerName, double ours, double peer, double ratio, double lowest, double highest) {}

    private static final List<Pair> PAIRS = List.of(
            new Pair("ECDSA sign", "SignmillLanes.ecdsaSign", "Libsecp256k1.ecdsaSign"),
            new Pair("One lone ECDSA signature", "SignmillLanes.loneSign", "Libsecp256k1.ecdsaSign"),
            new Pair("Schnorr sign", "SignmillLanes.schnorrSign", "Libsecp256k1.publicKey"),
            new Pair("Public-key creation", "SignmillLanes.publicKey", "Libsecp256k1.publicKey"),
            new Pair("ECDSA verify", "SignmillLanes.ecdsaVerify", "Libsecp256k1.ecdsaVerify"),
            new Pair("One lone ECDSA verification", "SignmillLanes.loneVerify", "Libsecp256k1.ecdsaVerify"),
            new Pair("Recover", "SignmillLanes.recover", "Libsecp256k1.recover"),
            new Pair("Schnorr verify", "SignmillLanes.schnorrVerify", "Libsecp256k1.schnorrVerify"),
            new Pair("One lone recovery", "SignmillVerifying.loneRecover", "Libsecp256k1.recover"),
            new Pair("ECDSA verify, key seen often", "SignmillVerifying.ecdsaOftenSeen", "Libsecp256k1.ecdsaVerify"),
            new Pair("Schnorr, key seen often", "SignmillVerifying.schnorrOftenSeen", "Libsecp256k1.schnorrVerify"),
            new Pair("Schnorr, 4,096 at once", "SignmillVerifying.schnorrAll", "Libsecp256k1.schnorrVerify"),
            new Pair("Decompress a key", "SignmillLanes.decompress", "Libsecp256k1.decompress"),
            new Pair("ECDH", "SignmillLanes.ecdh", "Libsecp256k1.ecdh"),
            new Pair("One lone ECDH", "SignmillLanes.loneEcdh", "Libsecp256k1.ecdh"),
            new Pair("ECDSA sign, scalar path", "SignmillScalar.ecdsaSign", "BouncyCastle.ecdsaSign"),
            new Pair("ECDSA verify, scalar path", "SignmillScalar.ecdsaVerify", "BouncyCastle.ecdsaVerify"));

    private Comparison() {}

    public static void run(int rounds, Path chart) throws RunnerException, IOException {
        List<Map<String, Double>> scores = new ArrayList<>();
        for (int round = 1; round <= rounds; round++) {
            Map<String, Double> micros = new HashMap<>();
            for (String name : PAIRS.stream()
                    .flatMap(pair -> Stream.of(pair.ours(), pair.peer()))
                    .distinct()
                    .toList()) {
                micros.put(name, 1e6 / rate(name, 1));
                System.err.printf("round %d of %d: %s %.1f µs%n", round, rounds, name, micros.get(name));
            }
            scores.add(micros);
        }
        List<Row> rows = PAIRS.stream().map(pair -> row(pair, scores)).toList();
        System.out.printf("| Work | Signmill, µs | Peer | Peer, µs | Ratio | Range of rounds |%n");
        System.out.printf("| --- | --- | --- | --- | --- | --- |%n");
        for (Row row : rows) {
            System.out.printf(
                    "| %s | %.1f | %s | %.1f | **%.2f×** | %.2f to %.2f |%n",
                    row.work(), row.ours(), row.peerName(), row.peer(), row.ratio(), row.lowest(), row.highest());
        }
        Files.writeString(chart, Chart.svg(rows));
    }

    /** Items a second in one JMH fork. The best iteration counts, for both sides alike: other tenants only ever slow one down. */
    static double rate(String benchmark, int threads) throws RunnerException {
        OptionsBuilder options = new OptionsBuilder();
        options.include("\\." + benchmark + "$")
                .forks(1)
                .threads(threads)
                .warmupIterations(4)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(8)
                .measurementTime(TimeValue.milliseconds(250))
                .shouldFailOnError(true)
                .output("benchmarks/target/jmh.log");
        return threads
                * 1e6
                / new Runner(options.build())
                        .runSingle()
                        .getPrimaryResult()
                        .getStatistics()
                        .getMin();
    }

    private static Row row(Pair pair, List<Map<String, Double>> scores) {
        double[] ours = scores.stream()
                .mapToDouble(round -> round.getOrDefault(pair.ours(), Double.NaN))
                .toArray();
        double[] peer = scores.stream()
                .mapToDouble(round -> round.getOrDefault(pair.peer(), Double.NaN))
                .toArray();
        double[] ratios = new double[ours.length];
        Arrays.setAll(ratios, i -> peer[i] / ours[i]);
        String peerName = pair.peer().startsWith("Bouncy") ? "Bouncy Castle" : "libsecp256k1";
        return new Row(
                pair.work(),
                peerName,
                Quantiles.of(ours, 0.5),
                Quantiles.of(peer, 0.5),
                Quantiles.of(ratios, 0.5),
                Quantiles.of(ratios, 0),
                Quantiles.of(ratios, 1));
    }
}
