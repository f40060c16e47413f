package dev.signmill.crypto.internal.lanes;

import dev.signmill.crypto.internal.curve.CurvePath;
import dev.signmill.crypto.internal.math.ArithmeticFault;
import java.lang.System.Logger.Level;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The switch between the two paths. It starts off, turns on when the warm-up succeeds, and a fault turns it off for
 * good. Thread-safe.
 */
public final class Lanes {
    private final Supplier<LaneField> fields;
    private final Supplier<LaneSha256> hashes;
    private final LongSupplier nanos;
    private final AtomicBoolean started = new AtomicBoolean();
    private final CompletableFuture<Void> settled = new CompletableFuture<>();
    private volatile State state = new State(null, "the lanes have not been warmed up", false);

    record Ready(LaneTables tables, KnownAnswers known) {}

    private record State(@Nullable Ready ready, String reason, boolean faulted) {}

    Lanes(Supplier<LaneField> fields, Supplier<LaneSha256> hashes, LongSupplier nanos) {
        this.hashes = hashes;
        this.nanos = nanos;
        this.fields = fields;
    }

    /** Lanes that can be warmed up; or, if only the vector module is missing, lanes that stay off, and a hint. */
    public static Lanes create() {
        if (!Platform.isX64() || Platform.hasVectorModule()) {
            return new Lanes(LaneField::new, LaneSha256::new, System::nanoTime);
        }
        Lanes lanes = off(Platform.NO_VECTOR_MODULE);
        lanes.log(Level.INFO);
        return lanes;
    }

    /** Lanes that stay off. */
    public static Lanes off(String reason) {
        Lanes lanes = new Lanes(LaneField::new, LaneSha256::new, System::nanoTime);
        lanes.settle(null, reason);
        return lanes;
    }

    /** Makes the choice with no warm-up. Only tests turn the lanes on this way. */
    void settle(@Nullable Ready ready, String reason) {
        started.set(true);
        state = new State(ready, reason, false);
        settled.complete(null);
    }

    /** Starts the warm-up on a daemon thread, once. The future completes when it has ended, either way. */
    public CompletableFuture<Void> warmUp() {
        if (started.compareAndSet(false, true)) {
            state = new State(null, "the lanes are warming up", false);
            Thread thread = new Thread(this::runWarmUp, "signmill-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
        return settled;
    }

    private void runWarmUp() {
        try {
            state = warmedUp();
        } catch (ArithmeticFault fault) {
            fail(fault);
        } catch (RuntimeException | LinkageError e) {
            state = new State(null, "the lanes failed to load: " + e, false);
            log(Level.WARNING);
        } finally {
            settled.complete(null);
        }
    }

    private State warmedUp() {
        Optional<String> obstacle = Platform.obstacle();
        if (obstacle.isPresent()) {
            return new State(null, obstacle.get(), false);
        }
        WarmUp warmUp = new WarmUp(fields.get(), nanos);
        warmUp.queueKernels();
        Ready ready = new Ready(new LaneTables(), KnownAnswers.compute());
        return warmUp.finish(ready)
                ? new State(ready, "the lanes are compiled, checked and faster than the scalar path", false)
                : new State(
                        null, "the lanes did not beat the scalar path within " + WarmUp.LIMIT_SECONDS + " s", false);
    }

    /** Turns the lanes off for good, and logs the first fault. */
    public synchronized void fail(ArithmeticFault fault) {
        if (!state.faulted()) {
            state = new State(null, "the lanes were turned off after an " + fault.getMessage(), true);
            log(Level.ERROR);
        }
    }

    private void log(Level level) {
        System.getLogger("dev.signmill.crypto.Engine").log(level, "Signmill uses its scalar path: " + reason());
    }

    /** The number of lanes in use; 0 while they are off. */
    public int width() {
        return state.ready() == null ? 0 : LaneField.LANES;
    }

    public String reason() {
        return state.reason();
    }

    public boolean hasStarted() {
        return started.get();
    }

    public boolean hasFaulted() {
        return state.faulted();
    }

    @Nullable
    Ready ready() {
        return state.ready();
    }

    /** A hash for one thread, to be used with a path from {@link #newPath}. */
    public LaneSha256 newSha256() {
        return hashes.get();
    }

    /** A path for one thread, or null while the lanes are off. */
    public @Nullable CurvePath newPath() {
        Ready ready = ready();
        return ready == null
                ? null
                : new LanePath(fields.get(), ready.tables(), ready.known().copy(), nanos);
    }
}
