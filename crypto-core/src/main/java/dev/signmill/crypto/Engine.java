package dev.signmill.crypto;

import dev.signmill.crypto.internal.lanes.Lanes;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/**
 * Runs {@link Operation}s on the calling thread, in vector lanes where it can. Batches are much faster than the same
 * operations one by one, up to {@link #batchSize} items.
 *
 * <pre>{@code
 * List<RecoverableSignature> signatures =
 *         Engine.shared().run(digests.stream().map(digest -> Ecdsa.signing(key, digest)).toList());
 * }</pre>
 *
 * <p>The lanes need {@code --add-modules jdk.incubator.vector}, and a few seconds of {@linkplain #warmUp warm-up}. Until
 * then, and wherever they would be slower, the scalar path serves; both give the same bytes. If a lane result ever fails
 * a check, nothing of that batch is released: the engine logs it, redoes the batch on the scalar path, and stays there.
 * If the scalar path fails a check, {@code run} throws {@link IllegalStateException}.
 *
 * <p>An engine is thread-safe, takes no locks, and needs no closing.
 */
public final class Engine {
    static final int BATCH = 256;

    /** A program that has done this much by itself is no short command, and starts the warm-up. */
    private static final int OPERATIONS_BEFORE_WARM_UP = 2_000;

    private static final Engine SHARED = new Engine(Lanes.create());
    private static final Engine SCALAR = new Engine(Lanes.off("the scalar path was asked for"));

    private final Lanes lanes;
    private final WorkspacePool pool;
    private final LongAdder laneOperations;
    private final LongAdder scalarOperations;
    private final boolean verifiesSignatures;

    Engine(Lanes lanes) {
        this(lanes, Workspace::new);
    }

    Engine(Lanes lanes, Supplier<Workspace> workspaces) {
        this(lanes, new WorkspacePool(workspaces), new LongAdder(), new LongAdder(), false);
    }

    private Engine(Lanes lanes, WorkspacePool pool, LongAdder inLanes, LongAdder inScalar, boolean verifies) {
        this.lanes = lanes;
        this.pool = pool;
        laneOperations = inLanes;
        scalarOperations = inScalar;
        verifiesSignatures = verifies;
    }

    /** The engine that picks the fastest path. The static methods of {@link Ecdsa} and the others use it. */
    public static Engine shared() {
        return SHARED;
    }

    /** The most operations that share their inversions. Longer lists are run in parts. */
    public static int batchSize() {
        return BATCH;
    }

    /** An engine that never uses the lanes. */
    public static Engine scalar() {
        return SCALAR;
    }

    /**
     * A view of this engine that also verifies each signature in full before releasing it, at about a quarter of the
     * rate. The cheaper checks are always on.
     */
    public Engine withVerifyAfterSign() {
        return new Engine(lanes, pool, laneOperations, scalarOperations, true);
    }

    /**
     * Starts warming up the lanes on a daemon thread, if that has not begun; it also begins by itself after a few
     * thousand operations. The future completes once the choice of path is made, with whether the lanes are in use.
     */
    public CompletableFuture<Boolean> warmUp() {
        return lanes.warmUp().thenApply(settled -> lanes() > 0);
    }

    /** The number of vector lanes in use now; 0 on the scalar path. */
    public int lanes() {
        return lanes.width();
    }

    /** Why the engine is on its present path, for people to read. */
    public String reason() {
        return lanes.reason();
    }

    /** Whether a failed check has turned the lanes off. */
    public boolean hasFaulted() {
        return lanes.hasFaulted();
    }

    /** How many results have come from the lanes. */
    public long laneOperations() {
        return laneOperations.sum();
    }

    /** How many results have come from the scalar path. */
    public long scalarOperations() {
        return scalarOperations.sum();
    }

    /** Runs one operation. */
    public <R> R run(Operation<R> operation) {
        @SuppressWarnings("unchecked") // The result has the type of its operation.
        R result = (R) runBatch(List.of(operation)).get(0);
        return result;
    }

    /** Runs operations of any mix of kinds, and returns their results in the same order. A wiped or damaged key fails the whole call. */
    public <R> List<R> run(List<? extends Operation<? extends R>> operations) {
        Operation<?>[] waiting = operations.toArray(new Operation<?>[0]);
        Object[] results = new Object[waiting.length];
        List<Operation<?>> batch = new ArrayList<>(Math.min(waiting.length, BATCH));
        int[] places = new int[Math.min(waiting.length, BATCH)];
        for (int first = 0; first < waiting.length; first++) {
            if (results[first] != null) {
                continue;
            }
            batch.clear();
            int end = (int) Math.min(waiting.length, first + 16L * BATCH);
            for (int i = first; i < end && batch.size() < BATCH; i++) {
                if (results[i] == null && waiting[i].getClass() == waiting[first].getClass()) {
                    places[batch.size()] = i;
                    batch.add(waiting[i]);
                }
            }
            List<?> answers = runBatch(batch);
            for (int i = 0; i < answers.size(); i++) {
                results[places[i]] = answers.get(i);
            }
        }
        @SuppressWarnings("unchecked") // Each result has the type of its operation.
        List<R> typed = (List<R>) Arrays.asList(results);
        return Collections.unmodifiableList(typed);
    }

    /** A workspace goes back to the pool unless the batch broke off in a way that may have left it unsound. */
    private List<?> runBatch(List<? extends Operation<?>> batch) {
        Workspace work = pool.take();
        work.verifySignatures(verifiesSignatures);
        try {
            List<?> results = runOnBestPath(work, batch);
            pool.give(work);
            return results;
        } catch (UnusableValue e) {
            pool.give(work);
            throw e;
        }
    }

    private List<?> runOnBestPath(Workspace work, List<? extends Operation<?>> batch) {
        if (work.useLanes(lanes)) {
            try {
                List<?> results = work.run(batch);
                laneOperations.add(batch.size());
                return results;
            } catch (ArithmeticFault fault) {
                lanes.fail(fault);
            }
        }
        work.useScalarPath();
        List<?> results = work.run(batch);
        scalarOperations.add(batch.size());
        if (!lanes.hasStarted() && scalarOperations.sum() >= OPERATIONS_BEFORE_WARM_UP) {
            var unused = lanes.warmUp();
        }
        return results;
    }
}
