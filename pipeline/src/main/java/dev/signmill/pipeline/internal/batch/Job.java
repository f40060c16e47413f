package dev.signmill.pipeline.internal.batch;

import dev.signmill.crypto.Operation;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.policy.internal.gate.Entry;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * An admitted request with an answer of type {@code A}, as the stages see it. The subclass knows what the request means.
 *
 * <p>One stage at a time owns a job, and may give it a verdict, which nobody sees until the last stage {@linkplain
 * #publish publishes} it. Only a deadline acts beside the stages; the first answer stands.
 */
public abstract class Job<A> implements Parcel<A> {
    /** Up to here a request's size is covered by its permit. */
    private static final int SMALL = 1024;

    private static final VarHandle ANSWER = field("answer", Object.class);
    private static final VarHandle HOLDS = field("holds", int.class);

    /** Where a job's key was found. */
    public enum Lookup {
        NONE,
        HIT,
        MISS
    }

    public final Owner<A> owner;

    // Passed from stage to stage along with the job.
    public @Nullable KeyLease lease;

    /** Set by {@link #plan} if it signs a transaction or typed message. */
    public @Nullable Intent intent;

    /** Where there is a guard: a sign request's record in the making. */
    public @Nullable Entry entry;

    private @Nullable Origin origin;
    long place;

    // For the meters. The size is set on one job of each batch.
    public long admittedAt;
    public Lookup lookup = Lookup.NONE;
    public int batchSize;

    private final int weight;
    private @Nullable A verdict;
    private @Nullable Throwable cause;
    private boolean hasDeadline;
    private volatile @Nullable Future<?> timer;
    private volatile @Nullable A answer;

    @SuppressWarnings("UnusedVariable") // Through HOLDS.
    private int holds = 2;

    /** The size is the bytes that the request holds. */
    protected Job(Owner<A> owner, int size) {
        this.owner = owner;
        weight = weightOf(size);
    }

    /** What a request of this size counts for against the bound on bytes. */
    public static int weightOf(int size) {
        return size > SMALL ? size : 0;
    }

    /** The stored key that this needs, if any. */
    public abstract @Nullable KeyRef key();

    /** Its own deadline, if any. */
    public abstract @Nullable Duration deadline();

    /** The name of its operation on the wire. */
    public abstract String op();

    /** Null unless it asks for a signature. */
    public abstract @Nullable Ask ask();

    /** Empty if it has no id. It may run the caller's code, so no worker calls it. */
    public abstract String idJson();

    /** The wire's name for the error in an answer; null if that is none. */
    protected abstract @Nullable String errorIn(A reply);

    /** Throws a {@link Refusal} for whatever can be seen to be wrong without the key. */
    protected abstract void plan();

    /** The curve work, given the {@link #lease} if there is a key. */
    public abstract Operation<?> operation();

    /** In place of that for a job with an {@link #intent}: one for each signature of its plan. */
    public abstract List<Operation<?>> operations();

    /** The answer, given the engine's result for {@link #operation}, or the list of those for {@link #operations}. */
    protected abstract A success(Object outcome);

    /** Thread-safe. */
    protected abstract A failure(Throwable cause);

    /** On admission. */
    public final void comeFrom(Origin source, long placeThere) {
        origin = source;
        place = placeThere;
    }

    public final Origin origin() {
        return Objects.requireNonNull(origin);
    }

    /** Of its answer. */
    public final @Nullable String errorName() {
        return errorIn(content());
    }

    /** Of the answer that it would get if it were published now. */
    public final @Nullable String errorSoFar() {
        A early = answer;
        return errorIn(early != null ? early : verdict != null ? verdict : failure(Refusal.closed()));
    }

    public final int weight() {
        return weight;
    }

    /** Whether it still needs work: it has no verdict or answer, and somebody waits for it. */
    public final boolean isOpen() {
        return verdict == null && answer == null && !owner.isCancelled();
    }

    public final void check() {
        try {
            if (verdict == null) {
                plan();
            }
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    public final void succeed(Object outcome) {
        verdict = success(outcome);
    }

    public final void fail(Throwable why) {
        cause = why;
        verdict = failure(why);
    }

    /** What {@link #fail} was given, if it was called. */
    public final @Nullable Throwable cause() {
        return cause;
    }

    /** Makes the verdict the answer; a job that has none was given up. True if it stands; the caller then tells the owner. */
    public final boolean publish() {
        return ANSWER.compareAndSet(this, null, verdict == null ? failure(Refusal.closed()) : verdict);
    }

    /** As {@link #publish}, from any thread, while the job goes on through the stages. */
    public final boolean expire(Refusal late) {
        return ANSWER.compareAndSet(this, null, failure(late));
    }

    /**
     * Before it is queued. Such a job may be answered while it is still in a queue. So that no queue outgrows the bound, it
     * keeps its permit until it has both left the stages and been handed on.
     */
    public final void markDeadline() {
        hasDeadline = true;
    }

    public final boolean hasDeadline() {
        return hasDeadline;
    }

    /** For a job with a deadline, at each of those two moments. True at the later one. */
    public final boolean dropHold() {
        return (int) HOLDS.getAndAdd(this, -1) == 1;
    }

    /** To be cancelled when the job is handed on. */
    public final void setTimer(Future<?> started) {
        timer = started;
    }

    final @Nullable Future<?> timer() {
        return timer;
    }

    public final void dropLease() {
        if (lease != null) {
            lease.close();
            lease = null;
        }
        if (intent != null) {
            intent.dropLeases();
        }
    }

    @Override
    public final int requests() {
        return 1;
    }

    @Override
    public final boolean isReady() {
        return answer != null;
    }

    @Override
    public final A content() {
        return Objects.requireNonNull(answer);
    }

    @Override
    public final void handOn(Receipt receipt) {
        receipt.add(this);
    }

    private static VarHandle field(String name, Class<?> type) {
        try {
            return MethodHandles.lookup().findVarHandle(Job.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }
}
