package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** r = x(k·G) and s = (z + r·d) / k, with one inversion modulo n for the batch. */
final class EcdsaSigning extends Operation<RecoverableSignature> {
    static final byte[] NO_EXTRA_DATA = {};

    private static final Procedure<EcdsaSigning, RecoverableSignature> PROCEDURE = EcdsaSigning::runAll;

    private final SigningKey key;
    private final byte[] digest;
    private final byte[] extraData;
    private final boolean lowR;

    EcdsaSigning(SigningKey key, byte[] digest, byte[] extraData, boolean lowR) {
        super(PROCEDURE);
        this.key = key;
        this.digest = digest;
        this.extraData = extraData;
        this.lowR = lowR;
    }

    private static List<RecoverableSignature> runAll(Workspace work, List<EcdsaSigning> batch) {
        RecoverableSignature[] signatures = new RecoverableSignature[batch.size()];
        for (int attempt = 0; pickNonces(work, batch, signatures, attempt); attempt++) {
            for (int i = batch.size() - 1; i >= 0; i--) {
                if (signatures[i] == null) {
                    RecoverableSignature signature = batch.get(i).finish(work, work.task(i));
                    signatures[i] = batch.get(i).lowR && signature.compact[0] < 0 ? null : signature;
                }
            }
        }
        if (work.verifiesSignatures()) {
            verifyAll(work, batch, signatures);
        }
        return Arrays.asList(signatures);
    }

    /** Gives each unsigned item a task with its nonce in g, its secret in k and its nonce point. False if none is. */
    private static boolean pickNonces(
            Workspace work, List<EcdsaSigning> batch, RecoverableSignature[] signatures, int attempt) {
        List<CurveTask> unsigned = work.selection();
        List<byte[]> extraData = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            if (signatures[i] == null) {
                EcdsaSigning item = batch.get(i);
                CurveTask task = work.task(i);
                task.g().setBytes(item.digest, 0);
                ScalarValue.read(item.key.secret, task.k());
                extraData.add(attempt == 0 ? item.extraData : grindCounter(attempt));
                unsigned.add(task);
            }
        }
        LaneNonces inLanes = work.laneNonces(unsigned.size());
        if (inLanes != null) {
            inLanes.drawAll(unsigned, extraData, work.nonces);
        }
        for (int i = 0; i < unsigned.size(); i++) {
            if (inLanes == null) {
                work.nonces.draw(unsigned.get(i), extraData.get(i));
            }
            work.inverses.push(unsigned.get(i).g());
        }
        work.path().multiplyGenerator(unsigned);
        return !unsigned.isEmpty();
    }

    /** Bitcoin Core's extra data for a retry. */
    private static byte[] grindCounter(int attempt) {
        return ByteBuffer.allocate(Bytes.SIZE)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(attempt)
                .array();
    }

    private RecoverableSignature finish(Workspace work, CurveTask task) {
        ScalarLimbs r = work.a;
        ScalarLimbs numerator = work.b;
        ScalarLimbs s = work.c;
        byte[] compact = new byte[EcdsaSignature.SIZE];
        task.point().x().toBytes(compact, 0);
        int overflow = r.setBytes(compact, 0);
        r.toBytes(compact, 0);

        s.setBytes(digest, 0);
        numerator.add(s, numerator.mul(r, task.k()));
        s.mul(numerator, work.inverses.pop(task.g()));

        // A zero r or s would take a break of SHA-256 to reach, so it too counts as a fault.
        int zero = r.isZero() | s.isZero();
        if ((zero | (r.mul(s, task.g()).isEqual(numerator) ^ 1)) != 0) {
            throw new ArithmeticFault("s·k is not z + r·d");
        }
        int high = s.isHigh();
        s.negateIf(s, high).toBytes(compact, Bytes.SIZE);
        return new RecoverableSignature(compact, (overflow << 1) | (work.parity(task.point()) ^ high));
    }

    /** A signature that recovers its key verifies under it too, and this way the recovery id is checked as well. */
    static void verifyAll(Workspace work, List<EcdsaSigning> batch, RecoverableSignature[] signatures) {
        NonZeroPoint[] publicKeys = KeyDerivation.publicKeys(work, batch, item -> item.key);
        List<EcdsaRecovering> checks = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            checks.add(new EcdsaRecovering(batch.get(i).digest, signatures[i]));
        }
        List<Optional<NonZeroPoint>> recovered = work.runChecksVar(checks);
        for (int i = 0; i < batch.size(); i++) {
            byte[] signer = recovered.get(i).map(NonZeroPoint::toUncompressed).orElse(null);
            if (signatures[i].hasHighS() || !Arrays.equals(signer, publicKeys[i].toUncompressed())) {
                throw new ArithmeticFault("a new signature does not verify");
            }
        }
    }
}
