package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks that s·G − e·P has an even y and the x in the signature. All is public, and takes variable time. */
final class SchnorrVerifying extends Operation<Verdict> {
    private static final Procedure<SchnorrVerifying, Verdict> PROCEDURE = SchnorrVerifying::runAllVar;
    private static final byte[] CHALLENGE_TAG = Constants.watch(TaggedHash.prefix("BIP0340/challenge"));

    final byte[] publicKey;
    final byte[] message;
    final byte[] signature;

    /** Null to verify under the key itself; else under its output key for this root or, if empty, for none. */
    private final byte @Nullable [] merkleRoot;

    SchnorrVerifying(byte[] publicKey, byte[] message, byte[] signature, byte @Nullable [] merkleRoot) {
        super(PROCEDURE);
        this.merkleRoot = merkleRoot;
        this.publicKey = publicKey;
        this.message = message;
        this.signature = signature;
    }

    /** e = hash(x(R) ‖ x(P) ‖ message), where the signature starts with x(R) and the point with x(P). */
    static void challenge(Workspace work, ScalarLimbs e, byte[] signature, byte[] point, byte[] message) {
        work.sha256.add(CHALLENGE_TAG).add(signature, 0, Bytes.SIZE).add(point, 0, Bytes.SIZE);
        work.sha256.add(message).finish(work.bytes, 0);
        e.setBytes(work.bytes, 0);
    }

    /** Puts e, under the task's point, in its k. */
    void challenge(Workspace work, CurveTask task) {
        task.point().x().toBytes(work.point, 0);
        challenge(work, task.k(), signature, work.point, message);
    }

    /** False for a signature of the wrong length, or an s of n or more. */
    boolean readS(ScalarLimbs s) {
        return signature.length == Schnorr.SIZE && s.setBytes(signature, Bytes.SIZE) == 0;
    }

    private static List<Verdict> runAllVar(Workspace work, List<SchnorrVerifying> batch) {
        PointEncoding.decodeAllVar(work, batch, item -> item.publicKey);
        tweakKeysVar(work, batch);
        Verdict[] verdicts = new Verdict[batch.size()];
        List<CurveTask> open = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            SchnorrVerifying item = batch.get(i);
            CurveTask task = work.task(i);
            if (Curve.isAbsent(task.point())) {
                verdicts[i] = Verdict.BAD_PUBLIC_KEY;
            } else if (!item.readS(task.g())) {
                verdicts[i] = Verdict.INVALID;
            } else {
                item.challenge(work, task);
                // −P is the point with this x and an odd y.
                Curve.setParityVar(task.point(), true);
                open.add(task);
            }
        }
        work.path().combineUnderKeysVar(open);
        for (int i = 0; i < batch.size(); i++) {
            if (verdicts[i] == null) {
                verdicts[i] = batch.get(i).judge(work, work.task(i).point());
            }
        }
        return Arrays.asList(verdicts);
    }

    private static void tweakKeysVar(Workspace work, List<SchnorrVerifying> batch) {
        List<Integer> internal = new ArrayList<>();
        for (int i = 0; i < batch.size(); i++) {
            if (batch.get(i).merkleRoot != null && !Curve.isAbsent(work.task(i).point())) {
                internal.add(i);
            }
        }
        TaprootTweaking.tweakPointsVar(
                work, internal, i -> Objects.requireNonNull(batch.get(i).merkleRoot), batch.size());
    }

    /** A canonical x never equals an r of p or more. */
    private Verdict judge(Workspace work, Affine<FieldElement> noncePoint) {
        noncePoint.x().toBytes(work.bytes, 0);
        boolean fits = !Curve.isAbsent(noncePoint)
                && !noncePoint.y().isOdd()
                && Arrays.equals(work.bytes, 0, Bytes.SIZE, signature, 0, Bytes.SIZE);
        return fits ? Verdict.VALID : Verdict.INVALID;
    }
}
