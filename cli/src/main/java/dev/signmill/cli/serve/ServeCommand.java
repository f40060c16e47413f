package dev.signmill.cli.serve;

import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.options.MetricsOptions;
import dev.signmill.cli.options.MetricsServer;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.process.Termination;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyStore;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.server.SigningServer;
import dev.signmill.server.SigningServerBuilder;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = {
            "Answers requests over HTTP, until it is stopped.",
            "It has Web3Signer's Ethereum routes too. Callers are those of the policy; see 'signmill token'."
        })
public final class ServeCommand extends StoreCommand {
    @Mixin
    private final ListenOptions listening = new ListenOptions();

    @Option(
            names = "--no-auth",
            order = 2,
            description = "Take every request as from --caller, with no credentials. On loopback only.")
    private boolean noAuth;

    @Option(
            names = "--chain-id",
            paramLabel = "N",
            order = 3,
            description = "For JSON-RPC: fill in a transaction's missing chainId, and refuse another.")
    private @Nullable BigInteger chainId;

    @Mixin
    private final MetricsOptions monitoring = new MetricsOptions();

    @Mixin
    private final WorkerOptions workers = new WorkerOptions();

    @Mixin
    private final GuardOptions guard = new GuardOptions();

    @Override
    protected boolean run() {
        if (!noAuth && !guard.hasPolicy()) {
            throw Failure.usage("serve needs --policy F and --audit DIR, to know its callers; or --no-auth, which lets"
                    + " every program on this machine sign");
        }
        if (!noAuth && guard.hasCaller()) {
            throw Failure.usage("--caller needs --no-auth; otherwise a token or a certificate names the caller");
        }
        InetSocketAddress address = listening.address(noAuth);
        monitoring.check();
        CompletableFuture<Void> stop = new CompletableFuture<>();
        // All is closed inside, as the JVM ends when this does.
        return Termination.guard(() -> stop.complete(null), () -> serve(address, stop));
    }

    private boolean serve(InetSocketAddress address, CompletableFuture<Void> stop) {
        try (guard;
                MetricsServer metrics = monitoring.start()) {
            PipelineBuilder settings = guard.applyTo(Pipeline.builder());
            KeyStore keys = store.openReadOnly();
            settings.store(keys);
            try (Pipeline pipeline = workers.start(metrics == null ? settings : settings.meters(metrics.registry()));
                    SigningServer server =
                            start(SigningServer.builder(pipeline, keys).listen(address), metrics)) {
                if (metrics != null) {
                    metrics.setReadiness(server::isReady);
                    Terminal.say("Serving " + metrics.describe() + ".");
                }
                Terminal.say("Listening on " + listening.url(server.address().getPort()) + "; "
                        + WorkerOptions.describe(pipeline) + ".");
                stop.join();
                Terminal.say("Stopping, after the requests in hand.");
            }
        }
        return true;
    }

    private SigningServer start(SigningServerBuilder server, @Nullable MetricsServer metrics) {
        listening.applyTo(server);
        guard.checkpoints(store.wrapper(false)).ifPresent(server::checkpoints);
        if (metrics != null) {
            server.meters(metrics.registry());
        }
        try {
            if (noAuth) {
                server.noAuth(guard.caller());
            }
            return (chainId == null ? server : server.chainId(chainId)).start();
        } catch (IllegalArgumentException e) {
            throw Failure.usage(String.valueOf(e.getMessage()));
        }
    }
}
