package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.Arrays;
import java.util.List;

/** Checks that x((z/s)·G + (r/s)·P) ≡ r. Everything here is public, and takes variable time. */
final class EcdsaVerifying extends Operation<Verdict> {
    private static final Procedure<EcdsaVerifying, Verdict> PROCEDURE = EcdsaVerifying::runAllVar;

    private final byte[] publicKey;
    private final byte[] digest;
    private final byte[] signature;

    EcdsaVerifying(byte[] publicKey, byte[] digest, EcdsaSignature signature) {
        super(PROCEDURE);
        this.publicKey = publicKey;
        this.digest = digest;
        this.signature = signature.compact;
    }

    private static List<Verdict> runAllVar(Workspace work, List<EcdsaVerifying> batch) {
        PointEncoding.decodeAllVar(work, batch, item -> item.publicKey);
        Verdict[] verdicts = new Verdict[batch.size()];
        List<CurveTask> open = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            byte[] signature = batch.get(i).signature;
            if (Curve.isAbsent(task.point())) {
                verdicts[i] = Verdict.BAD_PUBLIC_KEY;
            } else if (task.k().setBytesNonZero(signature, 0) && task.g().setBytesNonZero(signature, Bytes.SIZE)) {
                work.inverses.push(task.g());
                open.add(task);
            } else {
                verdicts[i] = Verdict.INVALID;
            }
        }
        for (int i = batch.size() - 1; i >= 0; i--) {
            if (verdicts[i] == null) {
                CurveTask task = work.task(i);
                ScalarLimbs inverse = work.inverses.pop(task.g());
                task.g().setBytes(batch.get(i).digest, 0);
                task.g().mul(task.g(), inverse);
                task.k().mul(task.k(), inverse);
            }
        }
        work.path().combineUnderKeysVar(open);
        for (int i = 0; i < batch.size(); i++) {
            if (verdicts[i] == null) {
                verdicts[i] = batch.get(i).judge(work, work.task(i));
            }
        }
        return Arrays.asList(verdicts);
    }

    private Verdict judge(Workspace work, CurveTask task) {
        task.point().x().toBytes(work.bytes, 0);
        work.a.setBytes(work.bytes, 0);
        work.b.setBytes(signature, 0);
        if (Curve.isAbsent(task.point()) || work.a.isEqual(work.b) == 0) {
            return Verdict.INVALID;
        }
        work.b.setBytes(signature, Bytes.SIZE);
        return work.b.isHigh() == 1 ? Verdict.HIGH_S : Verdict.VALID;
    }
}
