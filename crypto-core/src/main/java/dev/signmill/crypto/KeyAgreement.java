package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.CurveTask;
import java.util.ArrayList;
import java.util.List;

/** Computes shared points, which stay in scratch: only the form that was asked for leaves it. */
final class KeyAgreement extends Operation<byte[]> {
    private static final Procedure<KeyAgreement, byte[]> PROCEDURE = KeyAgreement::runAll;
    private static final int COMPRESSED = 1 + Bytes.SIZE;

    enum Form {
        HASH,
        X,
        POINT
    }

    private final SigningKey key;
    private final NonZeroPoint theirs;
    private final Form form;

    KeyAgreement(SigningKey key, NonZeroPoint theirs, Form form) {
        super(PROCEDURE);
        this.key = key;
        this.theirs = theirs;
        this.form = form;
    }

    private static List<byte[]> runAll(Workspace work, List<KeyAgreement> batch) {
        List<CurveTask> tasks = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            byte[] point = batch.get(i).theirs.coordinatesTo(work.point);
            task.point().x().setBytes(point, 0);
            task.point().y().setBytes(point, Bytes.SIZE);
            ScalarValue.read(batch.get(i).key.secret, task.k());
            tasks.add(task);
        }
        work.path().multiply(tasks);
        List<byte[]> secrets = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            secrets.add(batch.get(i).encode(work, work.task(i).point()));
        }
        return secrets;
    }

    private byte[] encode(Workspace work, Affine<FieldElement> shared) {
        work.point[0] = (byte) (2 | work.parity(shared));
        shared.x().toBytes(work.point, 1);
        byte[] secret = new byte[form == Form.POINT ? COMPRESSED : Bytes.SIZE];
        if (form == Form.HASH) {
            work.sha256.add(work.point, 0, COMPRESSED).finish(secret, 0);
        } else {
            System.arraycopy(work.point, COMPRESSED - secret.length, secret, 0, secret.length);
        }
        return secret;
    }
}
