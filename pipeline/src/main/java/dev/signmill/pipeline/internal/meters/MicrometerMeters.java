package dev.signmill.pipeline.internal.meters;

import dev.signmill.pipeline.internal.batch.Job;
import dev.signmill.pipeline.internal.batch.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** The meters that docs/reference/pipeline.md lists. No tag holds anything from a request. */
public final class MicrometerMeters implements Meters {
    private final MeterRegistry registry;
    private final Map<String, Timer> requests = new ConcurrentHashMap<>();
    private final Map<String, Counter> errors = new HashMap<>();
    private final DistributionSummary batches;
    private final Counter hits;
    private final Counter misses;
    private final List<Meter> gauges = new CopyOnWriteArrayList<>();

    public MicrometerMeters(MeterRegistry registry, List<String> errorNames) {
        this.registry = registry;
        for (String name : errorNames) {
            errors.put(name, registry.counter("signmill.errors", "code", name));
        }
        batches = registry.summary("signmill.batch.size");
        hits = registry.counter("signmill.key.cache", "result", "hit");
        misses = registry.counter("signmill.key.cache", "result", "miss");
    }

    @Override
    public long now() {
        return System.nanoTime();
    }

    @Override
    public void gauge(String name, IntSupplier value) {
        gauges.add(Gauge.builder(name, value::getAsInt).register(registry));
    }

    @Override
    public void answered(Job<?> job) {
        Timer timer = requests.get(job.op());
        if (timer == null) {
            timer = requests.computeIfAbsent(job.op(), op -> registry.timer("signmill.requests", "op", op));
        }
        timer.record(now() - job.admittedAt, TimeUnit.NANOSECONDS);
        String error = job.errorName();
        if (error != null) {
            Objects.requireNonNull(errors.get(error)).increment();
        }
        if (job.lookup != Job.Lookup.NONE) {
            (job.lookup == Job.Lookup.HIT ? hits : misses).increment();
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
