package dev.signmill.crypto;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.crypto.internal.curve.Curve;
import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.curve.CurveTask;
import dev.signmill.crypto.internal.curve.PointAdder;
import dev.signmill.crypto.internal.curve.ScalarPath;
import dev.signmill.crypto.internal.lanes.LaneSha256;
import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.math.Constants;
import dev.signmill.crypto.internal.math.ScalarArithmetic;
import dev.signmill.crypto.internal.math.ScalarLimbs;
import dev.signmill.crypto.internal.math.SharedInverse;
import dev.signmill.crypto.internal.math.Slots;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All the scratch of one batch, kept for the next so that the arithmetic allocates nothing. One thread at a time. */
final class Workspace {
    final Curve curve = new Curve();
    final PointAdder adder = new PointAdder();
    final Sha256 sha256;
    final Rfc6979 nonces;
    final TaggedHashes taggedHashes;
    final SharedInverse<ScalarLimbs> inverses = new SharedInverse<>(new ScalarArithmetic());
    final byte[] bytes = new byte[Bytes.SIZE];
    final byte[] moreBytes = new byte[Bytes.SIZE];
    final byte[] point = new byte[PointEncoding.COORDINATES];
    final ScalarLimbs a = new ScalarLimbs();
    final ScalarLimbs b = new ScalarLimbs();
    final ScalarLimbs c = new ScalarLimbs();

    /** Public keys that this batch has computed. Their keys get them only if the whole batch passes its checks. */
    final Map<SigningKey, NonZeroPoint> derived = new HashMap<>();

    /** Likewise for Taproot keys, which are wiped if it does not. */
    final List<NewTweak> tweaked = new ArrayList<>();

    private final Slots<CurveTask> tasks = new Slots<>(CurveTask::new);
    private final List<CurveTask> selection = new ArrayList<>();
    private final CurvePath scalarPath;
    private @Nullable CurvePath lanePath;
    private @Nullable LaneNonces laneNonces;
    private @Nullable LaneSha256 laneSha256;
    private CurvePath path;
    private boolean verifiesSignatures;

    record NewTweak(SigningKey internalKey, TweakedKeys.Entry entry) {}

    Workspace() {
        this(new ScalarPath(), Bytes.sha256());
    }

    Workspace(CurvePath scalarPath, MessageDigest digest) {
        this.scalarPath = scalarPath;
        path = scalarPath;
        sha256 = new Sha256(digest);
        nonces = new Rfc6979(sha256);
        taggedHashes = new TaggedHashes(sha256);
    }

    /** Picks the lanes, if they are on. */
    boolean useLanes(Lanes lanes) {
        if (lanes.width() == 0) {
            return false;
        }
        if (lanePath == null) {
            lanePath = lanes.newPath();
            laneSha256 = lanes.newSha256();
            laneNonces = new LaneNonces(laneSha256);
        }
        path = lanePath == null ? scalarPath : lanePath;
        return lanePath != null;
    }

    void useScalarPath() {
        path = scalarPath;
    }

    CurvePath path() {
        return path;
    }

    /** Null if so many items are to be hashed one by one: they are too few, or this is the scalar path. */
    @Nullable
    LaneSha256 laneSha256(int items) {
        return path == scalarPath || items < LaneSha256.FASTER_FROM ? null : laneSha256;
    }

    /** Null as for {@link #laneSha256}. */
    @Nullable
    LaneNonces laneNonces(int items) {
        return laneSha256(items) == null ? null : laneNonces;
    }

    void verifySignatures(boolean on) {
        verifiesSignatures = on;
    }

    boolean verifiesSignatures() {
        return verifiesSignatures;
    }

    CurveTask task(int index) {
        return tasks.get(index);
    }

    /** An empty list, for the tasks of the next call to the path. The same list each time. */
    List<CurveTask> selection() {
        selection.clear();
        return selection;
    }

    /** 1 for an odd y, without the branch that a boolean takes: a signature does not show this bit. */
    int parity(Affine<FieldElement> point) {
        point.y().toBytes(bytes, 0);
        return bytes[Bytes.SIZE - 1] & 1;
    }

    /** Copies of the first tasks' results. */
    List<Optional<NonZeroPoint>> points(int count) {
        List<Optional<NonZeroPoint>> points = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            boolean absent = Curve.isAbsent(task(i).point());
            points.add(absent ? Optional.empty() : Optional.of(NonZeroPoint.copyOf(task(i).point())));
        }
        return points;
    }

    /** Runs a batch on the chosen path, and leaves nothing of it behind, also if it fails. */
    List<?> run(List<? extends Operation<?>> batch) {
        try {
            sha256.refresh();
            sha256.requireKnownAnswer();
            List<?> results = batch.get(0).procedure.run(this, batch);
            sha256.requireKnownAnswer();
            Constants.requireIntact();
            derived.forEach((key, publicKey) -> key.publicKey = publicKey);
            tweaked.forEach(tweak -> tweak.internalKey.remember(tweak.entry));
            tweaked.clear();
            return results;
        } finally {
            derived.clear();
            tweaked.forEach(tweak -> tweak.entry.secret().wipe());
            tweaked.clear();
            wipe();
        }
    }

    /** Runs checks on the signatures that this batch has just made. */
    <R> List<R> runChecksVar(List<? extends Operation<R>> checks) {
        // They take variable time, so no nonce or key may be left in their scratch.
        wipe();
        return checks.get(0).procedure.run(this, checks);
    }

    private void wipe() {
        tasks.wipe(CurveTask::wipe);
        inverses.wipe();
        curve.wipe();
        nonces.wipe();
        taggedHashes.wipe();
        sha256.wipe();
        Bytes.wipe(bytes);
        Bytes.wipe(moreBytes);
        Bytes.wipe(point);
        a.clear();
        b.clear();
        c.clear();
    }
}
