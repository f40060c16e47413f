package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.ArithmeticFault;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** BIP-340's default signing: s = k + e·d, with d and k negated so that their points have an even y. */
final class SchnorrSigning extends Operation<byte[]> {
    private static final Procedure<SchnorrSigning, byte[]> PROCEDURE = new Procedure<>(SchnorrSigning::runAll, 1);
    private static final byte[] AUX_TAG = TaggedHash.prefix("BIP0340/aux");
    private static final byte[] NONCE_TAG = TaggedHash.prefix("BIP0340/nonce");

    private final SigningKey key;
    private final byte[] message;
    private final byte[] aux;

    /** Null to sign with the key itself; else the key gets BIP-341's tweak, for this root or, if empty, for none. */
    private final byte @Nullable [] merkleRoot;

    SchnorrSigning(SigningKey key, byte[] message, byte[] aux, byte @Nullable [] merkleRoot) {
        super(PROCEDURE);
        this.key = key;
        this.message = message.clone();
        this.aux = Bytes.copy(aux, Bytes.SIZE, "the auxiliary randomness");
        this.merkleRoot = merkleRoot;
    }

    private static List<byte[]> runAll(Workspace work, List<SchnorrSigning> batch) {
        List<NonZeroPoint> given = KeyDerivation.publicKeys(work, batch, item -> item.key);
        List<SigningKey> keys = new ArrayList<>(batch.size());
        try {
            for (int i = 0; i < batch.size(); i++) {
                SchnorrSigning item = batch.get(i);
                keys.add(item.merkleRoot == null ? item.key : Taproot.tweak(item.key, given.get(i), item.merkleRoot));
            }
            return signAll(work, batch, keys);
        } finally {
            for (int i = 0; i < keys.size(); i++) {
                if (batch.get(i).merkleRoot != null) {
                    keys.get(i).wipe();
                }
            }
        }
    }

    private static List<byte[]> signAll(Workspace work, List<SchnorrSigning> batch, List<SigningKey> keys) {
        List<NonZeroPoint> publicKeys = KeyDerivation.publicKeys(work, keys, key -> key);
        List<CurveTask> tasks = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            tasks.add(work.task(i));
            batch.get(i).pickNonce(work, work.task(i), keys.get(i), publicKeys.get(i));
        }
        work.path().multiplyGenerator(tasks);
        List<byte[]> signatures = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            signatures.add(batch.get(i).finish(work, work.task(i), publicKeys.get(i)));
        }
        if (work.verifiesSignatures()) {
            List<SchnorrVerifying> checks = new ArrayList<>(batch.size());
            for (int i = 0; i < batch.size(); i++) {
                byte[] publicKey = publicKeys.get(i).toUncompressed();
                checks.add(new SchnorrVerifying(publicKey, batch.get(i).message, signatures.get(i)));
            }
            work.requireValid(checks);
        }
        return signatures;
    }

    /** Leaves the nonce in the task's g and the secret in its k. */
    private void pickNonce(Workspace work, CurveTask task, SigningKey signer, NonZeroPoint publicKey) {
        ScalarLimbs secret = ScalarValue.read(signer.secret, task.k());
        secret.negateIf(secret, work.parity(publicKey.affine())).toBytes(work.moreBytes, 0);
        work.sha256.add(AUX_TAG).add(aux).finish(work.bytes, 0);
        for (int i = 0; i < Bytes.SIZE; i++) {
            work.moreBytes[i] ^= work.bytes[i];
        }
        publicKey.affine().x().toBytes(work.bytes, 0);
        work.sha256
                .add(NONCE_TAG)
                .add(work.moreBytes)
                .add(work.bytes)
                .add(message)
                .finish(work.bytes, 0);
        task.g().setBytes(work.bytes, 0);
        if (task.g().isZero() == 1) {
            throw new ArithmeticFault("a nonce is zero");
        }
    }

    private byte[] finish(Workspace work, CurveTask task, NonZeroPoint publicKey) {
        byte[] signature = new byte[Schnorr.SIZE];
        task.point().x().toBytes(signature, 0);
        ScalarLimbs nonce = task.g().negateIf(task.g(), work.parity(task.point()));
        // Twice: with a fixed aux the nonce repeats, and a second s for it would reveal the key.
        for (ScalarLimbs s : List.of(work.a, work.b)) {
            SchnorrVerifying.challenge(work, s, signature, publicKey.affine().x(), message);
            s.add(nonce, s.mul(s, task.k()));
        }
        if (work.a.isEqual(work.b) == 0) {
            throw new ArithmeticFault("k + e·d came out in two ways");
        }
        work.a.toBytes(signature, Bytes.SIZE);
        return signature;
    }
}
