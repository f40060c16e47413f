package dev.signmill.benchmarks.pipeline;

import dev.signmill.benchmarks.engine.Bare;
import dev.signmill.benchmarks.engine.Libsecp256k1;
import dev.signmill.benchmarks.engine.SignmillLanes;
import dev.signmill.benchmarks.measuring.Turns;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.measuring.Workload.Item;
import dev.signmill.benchmarks.process.Lines;
import dev.signmill.benchmarks.process.PausedStream;
import dev.signmill.benchmarks.process.RunningStream;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** {@code signmill stream} in steady state, JSON included, beside the bare engine and libsecp256k1. */
public final class StreamRate {
    private static final int MILLION = 1_000_000;
    private static final String SIGNED = "signature";

    private final Bare bare = new Bare();
    private final Libsecp256k1 peer = new Libsecp256k1();
    private final Workload work = new Workload();

    private final boolean piped;

    private StreamRate(boolean piped) {
        this.piped = piped;
    }

    public static void run(boolean piped) throws Exception {
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS)) {
            new StreamRate(piped).operations(scratch);
        }
    }

    public static void runKeys() throws Exception {
        try (Scratch scratch = Lines.storeOf(MILLION)) {
            scratch.signmill("", "key", "new", "hd", "--hd");
            new StreamRate(true).keys(scratch);
        }
    }

    public static void runMemory() throws Exception {
        try (Scratch scratch = Lines.storeOf(Lines.HOT_KEYS);
                RunningStream stream = new RunningStream(scratch)) {
            System.out.printf("| Lines | Peak resident memory, MiB |%n| --- | --- |%n");
            List<byte[]> lines = Lines.signs(Lines.RING, Lines::hotKey);
            stream.answer(lines, 3 * MILLION);
            System.out.printf("| 3,000,000 | **%d** |%n", stream.peakResidentMebibytes());
            stream.answer(lines, 27 * MILLION);
            System.out.printf("| 30,000,000 | **%d** |%n", stream.peakResidentMebibytes());
        }
    }

    private List<byte[]> checks(Function<Item, String> fields) {
        return RunningStream.chunks(Lines.RING, i -> {
            Item item = work.next();
            return fields.apply(item) + Lines.hex("digest", item.digest()) + Lines.hex("signature", item.ecdsa());
        });
    }

    private void operations(Scratch scratch) throws Exception {
        System.out.printf(
                "| Work | `stream`, a second | Of the engine | Over libsecp256k1 |%n| --- | --- | --- | --- |%n");
        row(
                "ECDSA sign",
                scratch,
                Lines.signs(Lines.RING, Lines::hotKey),
                SIGNED,
                bare.signing(),
                bare.peer(peer::ecdsaSign));
        row(
                "Schnorr sign",
                scratch,
                Lines.signs(Lines.RING, i -> Lines.hotKey(i) + ",'scheme':'schnorr'"),
                SIGNED,
                bare.schnorrSigning(),
                bare.peer(peer::publicKey));
        row(
                "ECDSA verify",
                scratch,
                checks(item -> "'op':'verify'" + Lines.hex("publicKey", item.publicKey())),
                "true",
                bare.engine(SignmillLanes::verifying),
                bare.peer(peer::ecdsaVerify));
        row(
                "Recover",
                scratch,
                checks(item -> "'op':'recover','recoveryId':" + item.recoveryId()),
                "publicKey",
                bare.engine(item -> Ecdsa.recovering(
                        item.digest(),
                        EcdsaSignature.fromCompact(item.ecdsa()).orElseThrow().withRecoveryId(item.recoveryId()))),
                bare.peer(peer::recover));
    }

    private void row(
            String name, Scratch scratch, List<byte[]> lines, String success, Turns.Side engine, Turns.Side peer)
            throws Exception {
        Turns turns;
        if (piped) {
            try (RunningStream stream = new RunningStream(scratch)) {
                turns = new Turns(engine, stream.side(lines, success), peer);
            }
        } else {
            double most = 1.2 * Turns.warmRate(engine);
            try (PausedStream stream = new PausedStream(scratch, lines, most, success)) {
                turns = new Turns(engine, stream, peer);
            }
        }
        System.out.printf(
                "| %s | %,.0f | %s | **%.2f×** |%n", name, turns.rate(1), turns.share(1, 0), turns.ratio(1, 2));
    }

    private void keys(Scratch scratch) throws Exception {
        System.out.printf("| Work | `stream`, a second | Beside | Ratio |%n| --- | --- | --- | --- |%n");
        try (RunningStream stream = new RunningStream(scratch)) {
            Turns turns = new Turns(
                    stream.side(Lines.signs(Lines.RING, i -> Lines.hotKey(i) + ",'scheme':'taproot'"), SIGNED),
                    stream.side(Lines.signs(Lines.RING, i -> Lines.hotKey(i) + ",'scheme':'schnorr'"), SIGNED));
            System.out.printf(
                    "| Taproot with a cached key | %,.0f | Schnorr | %s |%n", turns.rate(0), turns.share(0, 1));
        }
        try (RunningStream stream = new RunningStream(scratch)) {
            Turns turns = new Turns(
                    stream.side(Lines.signs(2 * MILLION, i -> "'key':'hd','path':'m/44h/60h/0h/0/" + i + "'"), SIGNED),
                    stream.side(Lines.signs(Lines.RING, Lines::hotKey), SIGNED));
            System.out.printf(
                    "| A new HD child each time | %,.0f | A cached key | %s |%n", turns.rate(0), turns.share(0, 1));
        }
        SplittableRandom random = new SplittableRandom(2);
        List<byte[]> scattered = Lines.signs(2 * MILLION, i -> "'key':'key-" + (1 + random.nextInt(MILLION)) + "'");
        Turns.Side libsecp256k1 = bare.peer(peer::ecdsaSign);
        try (PausedStream stream = new PausedStream(scratch, scattered, 3 * Turns.warmRate(libsecp256k1), SIGNED)) {
            Turns turns = new Turns(stream, libsecp256k1);
            System.out.printf(
                    "| Keys at random from a million | %,.0f | libsecp256k1 | **%.2f×** |%n",
                    turns.rate(0), turns.ratio(0, 1));
        }
    }
}
