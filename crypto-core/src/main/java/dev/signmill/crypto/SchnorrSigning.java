package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** BIP-340's default signing: s = k + e·d, with d and k negated so that their points have an even y. */
final class SchnorrSigning extends Operation<byte[]> {
    private static final Procedure<SchnorrSigning, byte[]> PROCEDURE = new Procedure<>(SchnorrSigning::runAll, 1);
    private static final byte[] AUX_TAG = Constants.watch(TaggedHash.prefix("BIP0340/aux"));
    private static final byte[] NONCE_TAG = Constants.watch(TaggedHash.prefix("BIP0340/nonce"));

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
        NonZeroPoint[] publicKeys = loadKeys(work, batch);
        List<CurveTask> tasks = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            tasks.add(work.task(i));
            batch.get(i).pickNonce(work, work.task(i), publicKeys[i]);
        }
        work.path().multiplyGenerator(tasks);
        List<byte[]> signatures = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            signatures.add(batch.get(i).finish(work, work.task(i), publicKeys[i]));
        }
        if (work.verifiesSignatures()) {
            List<SchnorrVerifying> checks = new ArrayList<>(batch.size());
            for (int i = 0; i < batch.size(); i++) {
                byte[] publicKey = publicKeys[i].toUncompressed();
                checks.add(new SchnorrVerifying(publicKey, batch.get(i).message, signatures.get(i), null));
            }
            if (!work.runChecksVar(checks).stream().allMatch(Verdict::isValid)) {
                throw new ArithmeticFault("a new signature does not verify");
            }
        }
        return signatures;
    }

    /** Puts the secret that is to sign, tweaked if need be, in each task's k, and returns the public keys of those. */
    private static NonZeroPoint[] loadKeys(Workspace work, List<SchnorrSigning> batch) {
        NonZeroPoint[] publicKeys = KeyDerivation.publicKeys(work, batch, item -> item.key);
        List<Integer> untweaked = new ArrayList<>();
        for (int i = 0; i < batch.size(); i++) {
            SchnorrSigning item = batch.get(i);
            // Also where a remembered key will sign, so that a wiped internal key is refused.
            ScalarLimbs secret = ScalarValue.read(item.key.secret, work.task(i).k());
            if (item.merkleRoot != null) {
                TweakedKeys known = item.key.tweaked;
                NonZeroPoint outputKey = known == null ? null : known.read(item.merkleRoot, secret, work.bytes);
                if (outputKey == null) {
                    untweaked.add(i);
                } else {
                    publicKeys[i] = outputKey;
                }
            }
        }
        IntFunction<byte[]> roots = i -> Objects.requireNonNull(batch.get(i).merkleRoot);
        TaprootTweaking.tweakSecrets(work, untweaked, roots, publicKeys);
        for (int i : untweaked) {
            CheckedBytes root = roots.apply(i).length == 0
                    ? null
                    : new CheckedBytes(roots.apply(i).clone());
            Scalar secret = ScalarValue.of(work.a.set(work.task(i).k()), true, false);
            work.tweaked.add(
                    new Workspace.NewTweak(batch.get(i).key, new TweakedKeys.Entry(root, secret, publicKeys[i])));
        }
        return publicKeys;
    }

    /** Leaves the nonce in the task's g, and the secret in its k negated if need be. */
    private void pickNonce(Workspace work, CurveTask task, NonZeroPoint publicKey) {
        byte[] point = publicKey.coordinatesTo(work.point);
        task.k().negateIf(task.k(), PointEncoding.parity(point)).toBytes(work.moreBytes, 0);
        work.sha256.add(AUX_TAG).add(aux).finish(work.bytes, 0);
        for (int i = 0; i < Bytes.SIZE; i++) {
            work.moreBytes[i] ^= work.bytes[i];
        }
        work.sha256
                .add(NONCE_TAG)
                .add(work.moreBytes)
                .add(point, 0, Bytes.SIZE)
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
            SchnorrVerifying.challenge(work, s, signature, publicKey.coordinatesTo(work.point), message);
            s.add(nonce, s.mul(s, task.k()));
        }
        if (work.a.isEqual(work.b) == 0) {
            throw new ArithmeticFault("k + e·d came out in two ways");
        }
        work.a.toBytes(signature, Bytes.SIZE);
        return signature;
    }
}
