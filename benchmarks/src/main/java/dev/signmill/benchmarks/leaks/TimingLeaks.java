package dev.signmill.benchmarks.leaks;

import dev.signmill.crypto.Ecdh;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.Engine;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.Operation;
import dev.signmill.crypto.Schnorr;
import dev.signmill.crypto.SigningKey;
import dev.signmill.crypto.field.FieldElement;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Looks for timing that depends on a secret, after "Dude, is my code constant time?" (Reparaz, Balasch and Verbauwhede,
 * 2017). Each sample times one call, on the secret 1 or on a random secret, as a coin decides; all else is fixed, so the
 * fixed secret also has a fixed nonce. Welch's t then compares the two classes.
 */
public final class TimingLeaks {
    private static final double THRESHOLD = 4.5;
    private static final int ROUND = 2_000;
    private static final long WARM_UP_NANOS = 3_000_000_000L;

    /** Interrupts add a long tail that hides small differences, so the test also runs on the fastest shares alone. */
    private static final double[] CROPS = {0.25, 0.5, 0.75, 0.9, 0.99, 1};

    /** Enough for one item in each lane, also when hashing; small batches go other ways. */
    private static final int BATCH = 16;

    private static final byte[] DIGEST = new byte[32];

    /** Prepares, from a secret, the call to be timed. */
    record Target(String name, boolean leaky, Function<byte[], Supplier<Object>> prepare) {}

    private final SplittableRandom random = new SplittableRandom();
    private final Object[] results = new Object[ROUND];

    private TimingLeaks() {}

    /** True if every control was flagged and nothing else was. */
    public static boolean run(int samples, String filter) {
        System.out.printf(
                "| Code | Samples | Median, µs | Largest \\|t\\| | Verdict |%n| --- | --- | --- | --- | --- |%n");
        boolean asExpected = true;
        for (Target target : targets()) {
            if (target.name().contains(filter)) {
                asExpected &= new TimingLeaks().measure(target, samples);
            }
        }
        return asExpected;
    }

    private static List<Target> targets() {
        Engine lanes = Engine.shared();
        if (!lanes.warmUp().join()) {
            throw new IllegalStateException(lanes.reason());
        }
        NonZeroPoint theirs = NonZeroPoint.random(new SecureRandom());
        List<Target> targets = new ArrayList<>();
        targets.add(new Target(
                "Control: variable-time inversion", true, secret -> element(secret, FieldElement::invertVar)));
        targets.add(new Target("Control: ECDSA with a short branch on one key bit", true, secret -> {
            Operation<?> signing = Ecdsa.signing(key(secret), DIGEST);
            return () -> {
                Blackhole.consumeCPU((secret[0] & 1) * 100L);
                return lanes.run(signing);
            };
        }));
        for (Engine engine : List.of(lanes, Engine.scalar())) {
            String path = engine.lanes() > 0 ? ", lanes" : ", scalar path";
            targets.add(on(engine, "ECDSA signing" + path, key -> Ecdsa.signing(key, DIGEST)));
            targets.add(on(engine, "Schnorr signing" + path, key -> Schnorr.signing(key, DIGEST, DIGEST)));
            targets.add(on(engine, "Public-key creation" + path, SigningKey::derivingPublicKey));
            targets.add(on(engine, "ECDH" + path, key -> Ecdh.agreeing(key, theirs)));
        }
        targets.add(inBatch(lanes, "ECDSA signing", key -> Ecdsa.signing(key, DIGEST)));
        targets.add(inBatch(lanes, "Schnorr signing", key -> Schnorr.signing(key, DIGEST, DIGEST)));
        targets.add(inBatch(lanes, "ECDH", key -> Ecdh.agreeing(key, theirs)));
        targets.add(new Target("Inversion mod p", false, secret -> element(secret, FieldElement::invert)));
        targets.add(new Target("Inversion mod n", false, secret -> {
            NonZeroScalar scalar = key(secret).secret();
            return scalar::invert;
        }));
        targets.addAll(ProtocolLeaks.targets());
        return targets;
    }

    private static Target on(Engine engine, String name, Function<SigningKey, Operation<?>> operation) {
        return new Target(name, false, secret -> {
            Operation<?> prepared = operation.apply(key(secret));
            return () -> engine.run(prepared);
        });
    }

    private static Target inBatch(Engine lanes, String name, Function<SigningKey, Operation<?>> operation) {
        return new Target(name + ", lanes, batch of " + BATCH, false, secret -> {
            List<Operation<?>> batch = Collections.nCopies(BATCH, operation.apply(key(secret)));
            return () -> lanes.run(batch);
        });
    }

    private static Supplier<Object> element(byte[] secret, BinaryOperator<FieldElement> operation) {
        FieldElement element = new FieldElement();
        element.setBytes(secret, 0);
        return () -> operation.apply(element, element);
    }

    private static SigningKey key(byte[] secret) {
        return SigningKey.fromBytes(secret).orElseThrow();
    }

    private boolean measure(Target target, int samples) {
        long[] nanos = new long[ROUND];
        int[] classes = new int[ROUND];
        for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
            round(target, nanos, classes);
        }
        Welch[] tests = new Welch[CROPS.length];
        Arrays.setAll(tests, i -> new Welch());
        long[] medians = new long[(samples + ROUND - 1) / ROUND];
        for (int r = 0; r < medians.length; r++) {
            round(target, nanos, classes);
            long[] sorted = nanos.clone();
            Arrays.sort(sorted);
            medians[r] = sorted[ROUND / 2];
            for (int crop = 0; crop < CROPS.length; crop++) {
                tests[crop].addRound(nanos, classes, sorted[(int) (CROPS[crop] * (ROUND - 1))]);
            }
        }
        Arrays.sort(medians);
        double worst = Arrays.stream(tests)
                .mapToDouble(test -> Math.abs(test.t()))
                .max()
                .orElseThrow();
        boolean flagged = worst >= THRESHOLD;
        System.out.printf(
                "| %s | %,d | %.1f | %.1f | %s |%n",
                target.name(),
                medians.length * ROUND,
                medians[medians.length / 2] / 1e3,
                worst,
                flagged ? "leaks" : "no leak found");
        return flagged == target.leaky();
    }

    /** Both classes are prepared by the same instructions, into fresh objects, before any is timed. */
    private void round(Target target, long[] nanos, int[] classes) {
        List<Supplier<Object>> calls = new ArrayList<>(ROUND);
        for (int i = 0; i < ROUND; i++) {
            classes[i] = random.nextInt() & 1;
            byte[] secret = new byte[32];
            random.nextBytes(secret);
            for (int at = 0; at < secret.length; at++) {
                secret[at] &= (byte) -classes[i];
            }
            secret[31] |= (byte) (1 - classes[i]);
            calls.add(target.prepare().apply(secret));
        }
        for (int i = 0; i < ROUND; i++) {
            Supplier<Object> call = calls.get(i);
            long start = System.nanoTime();
            results[i] = call.get();
            nanos[i] = System.nanoTime() - start;
        }
    }

    /** Samples count from their own round's mean, so that the machine's drift does not drown a difference. */
    private static final class Welch {
        private final double[] count = new double[2];
        private final double[] sum = new double[2];
        private final double[] squares = new double[2];

        void addRound(long[] nanos, int[] classes, long limit) {
            double mean =
                    Arrays.stream(nanos).filter(time -> time <= limit).average().orElseThrow();
            for (int i = 0; i < nanos.length; i++) {
                if (nanos[i] <= limit) {
                    count[classes[i]]++;
                    sum[classes[i]] += nanos[i] - mean;
                    squares[classes[i]] += (nanos[i] - mean) * (nanos[i] - mean);
                }
            }
        }

        /** One class may be so much slower that a crop holds none of it; the wider crops then tell. */
        double t() {
            if (Math.min(count[0], count[1]) < 2) {
                return 0;
            }
            return (sum[0] / count[0] - sum[1] / count[1]) / Math.sqrt(meanVariance(0) + meanVariance(1));
        }

        private double meanVariance(int c) {
            return (squares[c] - sum[c] * sum[c] / count[c]) / (count[c] - 1) / count[c];
        }
    }
}
