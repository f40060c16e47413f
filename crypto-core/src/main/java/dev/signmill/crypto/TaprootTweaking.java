package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** BIP-341's tweak within a batch. A root is 32 bytes, or none for no scripts; a place is the index of an item's task. */
final class TaprootTweaking {
    private static final byte[] TAG = Constants.watch(TaggedHash.prefix("TapTweak"));

    private TaprootTweaking() {}

    /** t = hash(x(P) ‖ root), where the point starts with x(P). The scratch is 32 bytes. */
    static ScalarLimbs hash(Sha256 sha256, ScalarLimbs t, byte[] point, byte[] root, byte[] scratch) {
        sha256.add(TAG).add(point, 0, Bytes.SIZE).add(root).finish(scratch, 0);
        // BIP-341 fails for a hash of n or more. Finding one takes 2^128 tries, so it counts as a fault.
        if (!t.setBytesNonZero(scratch, 0)) {
            throw new ArithmeticFault("a Taproot tweak is out of range");
        }
        return t;
    }

    /** At each place, turns the internal secret in the task's k, and its public key, into the output key's. */
    static void tweakSecrets(
            Workspace work, List<Integer> places, IntFunction<byte[]> roots, NonZeroPoint[] publicKeys) {
        List<CurveTask> tasks = work.selection();
        for (int place : places) {
            CurveTask task = work.task(place);
            // Twice: the result is remembered, and a wrong one would sign for another key from then on.
            tweakSecret(work, task.g(), task.k(), publicKeys[place], roots.apply(place));
            tweakSecret(work, task.k(), task.k(), publicKeys[place], roots.apply(place));
            if (task.g().isEqual(task.k()) == 0) {
                throw new ArithmeticFault("a tweaked key came out in two ways");
            }
            tasks.add(task);
        }
        work.path().multiplyGenerator(tasks);
        for (int place : places) {
            publicKeys[place] = NonZeroPoint.copyOf(work.task(place).point());
        }
    }

    private static void tweakSecret(Workspace work, ScalarLimbs r, ScalarLimbs secret, NonZeroPoint key, byte[] root) {
        byte[] point = key.coordinatesTo(work.point);
        r.negateIf(secret, PointEncoding.parity(point)).add(r, hash(work.sha256, work.a, point, root, work.bytes));
    }

    /** At each place, turns the task's point P into Q = P + t·G, taking P with an even y. Uses the tasks from spare on. */
    static void tweakPointsVar(Workspace work, List<Integer> places, IntFunction<byte[]> roots, int spare) {
        List<CurveTask> sums = new ArrayList<>(places.size());
        List<CurveTask> tweaks = work.selection();
        for (int place : places) {
            Affine<FieldElement> internal = work.task(place).point();
            Curve.setParityVar(internal, false);
            internal.x().toBytes(work.point, 0);
            CurveTask tweak = work.task(spare + tweaks.size());
            hash(work.sha256, tweak.g(), work.point, roots.apply(place), work.bytes);
            tweaks.add(tweak);
            sums.add(work.task(place));
        }
        work.path().multiplyGenerator(tweaks);
        work.adder.addVar(sums, tweaks);
    }
}
