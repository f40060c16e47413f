package dev.signmill.pipeline;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.Operation;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.pipeline.internal.batch.Meters;
import dev.signmill.pipeline.internal.cpus.Placement;
import dev.signmill.pipeline.internal.meters.MicrometerMeters;
import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.access.Guards;
import dev.signmill.policy.internal.gate.Gate;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link Pipeline}. Not thread-safe. A value out of range throws {@code IllegalArgumentException}. */
public final class PipelineBuilder {
    private static final int MAX_WORKERS = 1024;
    private static final int MAX_CAPACITY = 1 << 24;

    @Nullable
    Supplier<KeyStore> store;

    @Nullable
    Guard guard;

    /** What stands behind the guard. Tests put one here that has their own clock. */
    @Nullable
    Gate gate;

    String caller = "local";

    /** 0 for the default. */
    private int workers;

    private List<Integer> cpus = List.of();
    Pinning pinning = Pinning.PREFERRED;
    long spinNanos;

    @Nullable
    Duration deadline;

    Engine engine = Engine.shared();
    Meters meters = Meters.NONE;

    /** For tests, to hold up or break a batch. */
    @Nullable
    Function<List<Operation<?>>, List<Object>> runner;

    private int capacity;

    PipelineBuilder() {}

    /** The store that key names refer to. You close it, after the pipeline. Without one, only public keys work. */
    public PipelineBuilder store(KeyStore store) {
        return store(() -> store);
    }

    /** A store that is opened when a request first names a key. The supplier may block. If it throws, requests
     * fail with {@code INTERNAL}, and it is tried again at most once a second. You close the store, after the pipeline. */
    public PipelineBuilder store(Supplier<KeyStore> opener) {
        store = opener;
        return this;
    }

    /**
     * The policy and the audit log for every sign request, however it comes. It needs {@code signmill-policy}. You close
     * it, after the pipeline. Without one, all is signed and nothing is recorded.
     */
    public PipelineBuilder guard(Guard guard) {
        gate = Guards.gateOf(guard);
        this.guard = guard;
        return this;
    }

    /** Whom the policy and the log take requests to come from; {@code local} by default. See also {@link Pipeline#as}. */
    public PipelineBuilder caller(String name) {
        caller = callerName(name);
        return this;
    }

    static String callerName(String name) {
        String normal = KeyNames.normalized(name);
        if (!KeyNames.isValid(normal)) {
            throw new IllegalArgumentException(
                    "a caller's name is 1 to 200 bytes of printable text, with no space at either end");
        }
        return normal;
    }

    /** 1 to 1,024. By default one for each CPU given, or else for each that the cpuset and the CPU quota allow. */
    public PipelineBuilder workers(int count) {
        workers = within(count, MAX_WORKERS, "the number of workers");
        return this;
    }

    /** The CPUs to pin to, taken in turn. By default the allowed ones, separate physical cores first. */
    public PipelineBuilder cpus(List<Integer> numbers) {
        within(numbers.size(), MAX_WORKERS, "the number of CPUs");
        if (Set.copyOf(numbers).size() != numbers.size()) {
            throw new IllegalArgumentException("a CPU is named twice in " + numbers);
        }
        cpus = List.copyOf(numbers);
        return this;
    }

    /** {@link Pinning#PREFERRED} by default. */
    public PipelineBuilder pinning(Pinning mode) {
        pinning = mode;
        return this;
    }

    /** How long an idle worker spins before it sleeps, which trades CPU for latency. Not at all by default. */
    public PipelineBuilder spin(Duration time) {
        spinNanos = TimeUnit.NANOSECONDS.convert(time);
        return this;
    }

    /** The most requests in flight, over all subscribers. By default 4,096 for each worker, and at least 8,192. */
    public PipelineBuilder capacity(int requests) {
        capacity = within(requests, MAX_CAPACITY, "the capacity");
        return this;
    }

    /** The {@linkplain Request#withDeadline deadline} of requests that have none of their own. None by default. */
    public PipelineBuilder deadline(Duration time) {
        deadline = time;
        return this;
    }

    /** {@link Engine#shared} by default; see also {@link Engine#withVerifyAfterSign}. */
    public PipelineBuilder engine(Engine engine) {
        this.engine = engine;
        return this;
    }

    /** Where to report, under names that start with {@code signmill.}. One open pipeline to a registry. */
    public PipelineBuilder meters(MeterRegistry registry) {
        meters = new MicrometerMeters(
                registry, Stream.of(ErrorCode.values()).map(ErrorCode::toString).toList());
        return this;
    }

    /**
     * Starts the workers, and the engine's warm-up without waiting for it.
     *
     * @throws IllegalArgumentException if a CPU is not one that the process may use
     * @throws IllegalStateException if pinning is required and fails
     */
    public Pipeline build() {
        return new Pipeline(this);
    }

    Placement placement() {
        return pinning == Pinning.OFF
                ? Placement.unpinned(workers, cpus)
                : Placement.pinned(workers, cpus, pinning == Pinning.REQUIRED);
    }

    int capacityFor(int workerCount) {
        return capacity == 0 ? 4096 * Math.max(2, workerCount) : capacity;
    }

    Function<List<Operation<?>>, List<Object>> runner() {
        return runner == null ? engine::run : runner;
    }

    private static int within(int value, int limit, String what) {
        if (value < 1 || value > limit) {
            throw new IllegalArgumentException(what + " must be 1 to " + limit + ", not " + value);
        }
        return value;
    }
}
