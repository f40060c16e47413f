package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;

/** P = (−z/r)·G + (s/r)·R, where the recovery id picks R. Everything here is public, and takes variable time. */
final class EcdsaRecovering extends Operation<Optional<NonZeroPoint>> {
    private static final Procedure<EcdsaRecovering, Optional<NonZeroPoint>> PROCEDURE = EcdsaRecovering::runAllVar;

    private final byte[] digest;
    private final byte[] signature;
    private final byte[] noncePoint;

    EcdsaRecovering(byte[] digest, RecoverableSignature signature) {
        super(PROCEDURE);
        this.digest = digest;
        this.signature = signature.compact;
        noncePoint = noncePoint(signature);
    }

    /** The encoding of R, whose x is r or r + n; no bytes if that passes 256 bits. */
    private static byte[] noncePoint(RecoverableSignature signature) {
        boolean odd = signature.recoveryId() % 2 == 1;
        if (signature.recoveryId() < 2) {
            return PointEncoding.ofXOnly(signature.compact, 0, odd);
        }
        BigInteger n = new BigInteger(1, Scalar.minusOne().toBytes()).add(BigInteger.ONE);
        BigInteger x = new BigInteger(1, signature.compact, 0, Bytes.SIZE).add(n);
        return x.bitLength() == 256 ? PointEncoding.ofXOnly(x.toByteArray(), 1, odd) : new byte[0];
    }

    private static List<Optional<NonZeroPoint>> runAllVar(Workspace work, List<EcdsaRecovering> batch) {
        PointEncoding.decodeAllVar(work, batch, item -> item.noncePoint);
        List<CurveTask> open = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            byte[] signature = batch.get(i).signature;
            if (!task.g().setBytesNonZero(signature, 0) || !task.k().setBytesNonZero(signature, Bytes.SIZE)) {
                task.wipe();
            } else if (!Curve.isAbsent(task.point())) {
                work.inverses.push(task.g());
                open.add(task);
            }
        }
        for (int i = batch.size() - 1; i >= 0; i--) {
            CurveTask task = work.task(i);
            if (!Curve.isAbsent(task.point())) {
                ScalarLimbs inverse = work.inverses.pop(task.g());
                task.g().setBytes(batch.get(i).digest, 0);
                task.g().negate(task.g().mul(task.g(), inverse));
                task.k().mul(task.k(), inverse);
            }
        }
        work.path().combineVar(open);
        return work.points(batch.size());
    }
}
