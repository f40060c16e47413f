package dev.signmill.crypto;

import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.lanes.LaneSha256;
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
    private static final Procedure<SchnorrSigning, byte[]> PROCEDURE = SchnorrSigning::runAll;
    private static final byte[] AUX_TAG = Constants.watch(TaggedHash.prefix("BIP0340/aux"));
    private static final byte[] NONCE_TAG = Constants.watch(TaggedHash.prefix("BIP0340/nonce"));
    private static final byte[] CHALLENGE_TAG = Constants.watch(TaggedHash.prefix("BIP0340/challenge"));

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
        work.path().multiplyGenerator(pickNonces(work, batch, publicKeys));
        List<byte[]> signatures = finish(work, batch, publicKeys);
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

    /** Leaves each nonce in its task's g, and the secret in its k negated if need be. */
    private static List<CurveTask> pickNonces(Workspace work, List<SchnorrSigning> batch, NonZeroPoint[] publicKeys) {
        TaggedHashes hashes = work.taggedHashes;
        LaneSha256 lanes = work.laneSha256(batch.size());
        hashes.compute(lanes, AUX_TAG, batch.size(), i -> batch.get(i).aux);
        hashes.compute(lanes, NONCE_TAG, batch.size(), i -> batch.get(i).message, (head, i) -> {
            byte[] point = publicKeys[i].coordinatesTo(work.point);
            ScalarLimbs secret = work.task(i).k();
            secret.negateIf(secret, PointEncoding.parity(point)).toBytes(head, 0);
            byte[] mask = hashes.get(i);
            for (int at = 0; at < Bytes.SIZE; at++) {
                head[at] ^= mask[at];
            }
            System.arraycopy(point, 0, head, Bytes.SIZE, Bytes.SIZE);
        });
        List<CurveTask> tasks = work.selection();
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            task.g().setBytes(hashes.get(i), 0);
            if (task.g().isZero() == 1) {
                throw new ArithmeticFault("a nonce is zero");
            }
            tasks.add(task);
        }
        return tasks;
    }

    private static List<byte[]> finish(Workspace work, List<SchnorrSigning> batch, NonZeroPoint[] publicKeys) {
        List<byte[]> signatures = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            CurveTask task = work.task(i);
            signatures.add(new byte[Schnorr.SIZE]);
            task.point().x().toBytes(signatures.get(i), 0);
            task.g().negateIf(task.g(), work.parity(task.point()));
        }
        hashChallenges(work, batch, publicKeys, signatures);
        for (int i = 0; i < batch.size(); i++) {
            response(work, i).toBytes(signatures.get(i), Bytes.SIZE);
        }
        // Twice: with a fixed aux the nonce repeats, and a second s for it would reveal the key.
        hashChallenges(work, batch, publicKeys, signatures);
        for (int i = 0; i < batch.size(); i++) {
            int overflow = work.b.setBytes(signatures.get(i), Bytes.SIZE);
            if ((overflow | (response(work, i).isEqual(work.b) ^ 1)) != 0) {
                throw new ArithmeticFault("k + e·d came out in two ways");
            }
        }
        return signatures;
    }

    private static void hashChallenges(
            Workspace work, List<SchnorrSigning> batch, NonZeroPoint[] publicKeys, List<byte[]> signatures) {
        LaneSha256 lanes = work.laneSha256(batch.size());
        work.taggedHashes.compute(lanes, CHALLENGE_TAG, batch.size(), i -> batch.get(i).message, (head, i) -> {
            System.arraycopy(signatures.get(i), 0, head, 0, Bytes.SIZE);
            System.arraycopy(publicKeys[i].coordinatesTo(work.point), 0, head, Bytes.SIZE, Bytes.SIZE);
        });
    }

    /** k + e·d, in the workspace's a. */
    private static ScalarLimbs response(Workspace work, int item) {
        ScalarLimbs s = work.a;
        s.setBytes(work.taggedHashes.get(item), 0);
        return s.add(work.task(item).g(), s.mul(s, work.task(item).k()));
    }
}
