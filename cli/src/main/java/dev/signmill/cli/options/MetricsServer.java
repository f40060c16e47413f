package dev.signmill.cli.options;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.signmill.cli.terminal.Failure;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code /metrics} and {@code /ready} over plain HTTP. Neither shows anything from a request or a key. */
public final class MetricsServer implements AutoCloseable {
    private static final int THREADS = 4;

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    private final String host;
    private final HttpServer server;
    private volatile BooleanSupplier readiness = () -> false;

    /** Port 0 picks a free one. */
    MetricsServer(@Nullable String address, int port) {
        host = address == null ? "127.0.0.1" : address;
        if (port < 0 || port > 65_535) {
            throw Failure.usage("--metrics-port must be 0 to 65535, not " + port);
        }
        // By default there is no limit to the connections, nor to how long a stalled one holds a thread.
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "64");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "5");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "5");
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException e) {
            throw Failure.refused("cannot serve metrics on " + host + ":" + port + ": " + e.getMessage()
                    + "; choose another --metrics-port or --metrics-host");
        }
        new JvmMemoryMetrics().bindTo(registry);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    public MeterRegistry registry() {
        return registry;
    }

    public void setReadiness(BooleanSupplier check) {
        readiness = check;
    }

    public String describe() {
        return "/metrics and /ready on http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (String.valueOf(exchange.getRequestURI().getPath())) {
                case "/metrics" -> send(exchange, 200, registry.scrape());
                case "/ready" -> {
                    boolean ready = readiness.getAsBoolean();
                    send(exchange, ready ? 200 : 503, ready ? "ready\n" : "not ready\n");
                }
                default -> send(exchange, 404, "try /metrics or /ready\n");
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        boolean headOnly = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(status, headOnly ? -1 : body.length);
        if (!headOnly) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
        registry.close();
    }
}
