package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.Equation;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * BIP-340's batch check: Σ a·R + Σ a·e·P = (Σ a·s)·G, with a weight a of 127 bits for each signature. The weights come from
 * a hash of all the input, so no errors can be made to cancel. All is public, and takes variable time.
 */
final class SchnorrBatchVerifying extends Operation<Boolean> {
    /** Fewer signatures are faster with a verdict each. */
    static final int FEWEST = 64;

    /** The signatures of one equation, which takes about 4 MiB while it runs. More would gain little. */
    static final int MOST = 4096;

    private static final Procedure<SchnorrBatchVerifying, Boolean> PROCEDURE =
            (work, batch) -> batch.stream().map(item -> item.runVar(work)).toList();

    private final List<SchnorrVerifying> items;

    SchnorrBatchVerifying(List<SchnorrVerifying> items) {
        super(PROCEDURE);
        this.items = items;
    }

    /** Cuts the items into parts of even size. Without the lanes they run as they are, and so count toward the warm-up. */
    static boolean verifyAll(Engine engine, int count, IntFunction<SchnorrVerifying> items) {
        for (int from = 0, parts = (count - 1) / MOST + 1; from < count; parts--) {
            int to = from + (count - from) / parts;
            List<SchnorrVerifying> part =
                    IntStream.range(from, to).mapToObj(items).toList();
            boolean valid = (part.size() < FEWEST || engine.lanes() == 0)
                    ? allValid(engine.run(part))
                    : engine.run(new SchnorrBatchVerifying(part));
            if (!valid) {
                return false;
            }
            from = to;
        }
        return true;
    }

    private static boolean allValid(List<Verdict> verdicts) {
        return verdicts.stream().allMatch(Verdict::isValid);
    }

    private boolean runVar(Workspace work) {
        byte[] seed = seed(work);
        ScalarLimbs unforeseen = new ScalarLimbs();
        unforeseen.setBytes(draw(work, seed, -1), 0);
        Equation equation = work.path().newEquation(2 * items.size(), unforeseen);
        ScalarLimbs onG = new ScalarLimbs();
        for (int from = 0; from < items.size(); from += Engine.BATCH) {
            List<SchnorrVerifying> batch = items.subList(from, Math.min(from + Engine.BATCH, items.size()));
            if (equation == null
                    ? !allValid(work.runChecksVar(batch))
                    : !enter(work, equation, onG, batch, seed, from)) {
                return false;
            }
        }
        return equation == null || equation.equalsMultipleOfGVar(onG);
    }

    /** The hash of all keys, messages and signatures, each after its length; then room for a counter. */
    private byte[] seed(Workspace work) {
        ByteBuffer lengths = ByteBuffer.allocate(3 * Integer.BYTES);
        for (SchnorrVerifying item : items) {
            lengths.clear()
                    .putInt(item.publicKey.length)
                    .putInt(item.message.length)
                    .putInt(item.signature.length);
            work.sha256
                    .add(lengths.array())
                    .add(item.publicKey)
                    .add(item.message)
                    .add(item.signature);
        }
        byte[] seed = new byte[Bytes.SIZE + Integer.BYTES];
        work.sha256.finish(seed, 0);
        return seed;
    }

    private static byte[] draw(Workspace work, byte[] seed, int counter) {
        ByteBuffer.wrap(seed).putInt(Bytes.SIZE, counter);
        work.sha256.add(seed).finish(work.moreBytes, 0);
        return work.moreBytes;
    }

    /** Adds the terms of some signatures, and their share of G's scalar. False if one is malformed. */
    private static boolean enter(
            Workspace work, Equation equation, ScalarLimbs onG, List<SchnorrVerifying> batch, byte[] seed, int first) {
        PointEncoding.decodeAllVar(work, batch, item -> item.publicKey);
        ByteBuffer drawn = ByteBuffer.allocate(0);
        for (int i = 0; i < batch.size(); i++) {
            SchnorrVerifying item = batch.get(i);
            CurveTask task = work.task(i);
            if (Curve.isAbsent(task.point()) || !item.readS(work.a)) {
                return false;
            }
            if (!drawn.hasRemaining()) {
                drawn = ByteBuffer.wrap(draw(work, seed, first + i));
            }
            ScalarLimbs weight = task.g().setWords(drawn.getLong(), drawn.getLong() >>> 1, 0, 0);
            onG.add(onG, work.a.mul(work.a, weight));
            item.challenge(work, task);
            Curve.setParityVar(task.point(), false);
            equation.addVar(task.k().mul(task.k(), weight), task.point());
        }
        PointEncoding.decodeAllVar(work, batch, item -> PointEncoding.ofXOnly(item.signature, 0, false));
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            if (Curve.isAbsent(task.point())) {
                return false;
            }
            equation.addVar(task.g(), task.point());
        }
        return true;
    }
}
