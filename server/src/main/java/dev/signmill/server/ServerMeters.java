package dev.signmill.server;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The server's meters, if there is a registry. No tag holds anything that a client chose. Thread-safe. */
final class ServerMeters implements AutoCloseable {
    private record Outcome(String route, int status) {}

    private final @Nullable MeterRegistry registry;
    private final Map<Outcome, Counter> responses = new ConcurrentHashMap<>();
    private final List<Meter> gauges = new CopyOnWriteArrayList<>();

    ServerMeters(@Nullable MeterRegistry registry) {
        this.registry = registry;
    }

    void replied(String route, int status) {
        MeterRegistry meters = registry;
        if (meters != null) {
            responses
                    .computeIfAbsent(
                            new Outcome(route, status),
                            first -> meters.counter(
                                    "signmill.http.responses", "route", route, "status", Integer.toString(status)))
                    .increment();
        }
    }

    void gauge(String name, Supplier<Number> value) {
        if (registry != null) {
            gauges.add(Gauge.builder("signmill.http." + name, value).register(registry));
        }
    }

    /** The gauges would keep the server in memory. */
    @Override
    public void close() {
        if (registry != null) {
            gauges.forEach(registry::remove);
        }
    }
}
