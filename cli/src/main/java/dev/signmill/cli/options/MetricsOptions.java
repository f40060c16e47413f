package dev.signmill.cli.options;

import dev.signmill.cli.terminal.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command that runs until it is stopped serves its metrics. */
public final class MetricsOptions {
    @Option(
            names = "--metrics-port",
            paramLabel = "PORT",
            order = 10,
            description = "Serve Prometheus metrics at /metrics, and readiness at /ready.")
    private @Nullable Integer port;

    @Option(
            names = "--metrics-host",
            paramLabel = "ADDRESS",
            order = 11,
            description = "Where to serve them. Default: 127.0.0.1; 0.0.0.0 is everywhere.")
    private @Nullable String host;

    public void check() {
        if (port == null && host != null) {
            throw Failure.usage("--metrics-host needs --metrics-port");
        }
    }

    /** Null if none is asked for. */
    public @Nullable MetricsServer start() {
        return port == null ? null : new MetricsServer(host, port);
    }
}
