package dev.signmill.pipeline;

import dev.signmill.crypto.Engine;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** The meters that docs/pipeline.md lists. No tag holds anything from a request. */
final class MicrometerMeters implements Meters {
    private final MeterRegistry registry;
    private final Map<String, Timer> requests = new ConcurrentHashMap<>();
    private final Map<ErrorCode, Counter> errors = new EnumMap<>(ErrorCode.class);
    private final DistributionSummary batches;
    private final Counter hits;
    private final Counter misses;
    private final List<Meter> gauges = new CopyOnWriteArrayList<>();

    MicrometerMeters(MeterRegistry registry) {
        this.registry = registry;
        for (ErrorCode code : ErrorCode.values()) {
            errors.put(code, registry.counter("signmill.errors", "code", code.toString()));
        }
        batches = registry.summary("signmill.batch.size");
        hits = registry.counter("signmill.key.cache", "result", "hit");
        misses = registry.counter("signmill.key.cache", "result", "miss");
    }

    @Override
    public void watch(Dispatcher dispatcher, Engine engine) {
        gauge("signmill.queue.depth", dispatcher::queued);
        gauge("signmill.in.flight", dispatcher.capacity::used);
        gauge("signmill.engine.lanes", engine::lanes);
        gauge("signmill.engine.fallback", () -> engine.hasFaulted() ? 1 : 0);
    }

    private void gauge(String name, Supplier<Number> value) {
        gauges.add(Gauge.builder(name, value).register(registry));
    }

    @Override
    public void lookedUp(boolean cached) {
        (cached ? hits : misses).increment();
    }

    @Override
    public void answered(Job job, Result result) {
        requests.computeIfAbsent(job.request.op(), op -> registry.timer("signmill.requests", "op", op))
                .record(System.nanoTime() - job.admittedAt, TimeUnit.NANOSECONDS);
        if (result instanceof Result.Failed failed) {
            Objects.requireNonNull(errors.get(failed.code())).increment();
        }
        if (job.batchSize > 0) {
            batches.record(job.batchSize);
        }
    }

    /** So that the next pipeline can register its own. */
    @Override
    public void close() {
        gauges.forEach(registry::remove);
        gauges.clear();
    }
}
