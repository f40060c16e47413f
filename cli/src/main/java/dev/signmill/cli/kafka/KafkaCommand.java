package dev.signmill.cli.kafka;

import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.options.GuardOptions;
import dev.signmill.cli.options.MetricsOptions;
import dev.signmill.cli.options.MetricsServer;
import dev.signmill.cli.options.StoreCommand;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.process.Termination;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.SecretBytes;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.crypto.Engine;
import dev.signmill.kafka.KafkaWorker;
import dev.signmill.kafka.KafkaWorkerBuilder;
import dev.signmill.kafka.KafkaWorkerException;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.StoreException;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.policy.Guard;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "kafka",
        description = {
            "Answers each request in one Kafka topic with exactly one result in another, until it is stopped.",
            "Start more workers with the same group to sign more."
        })
public final class KafkaCommand extends StoreCommand {
    private static final int MAX_CONFIG_BYTES = 1 << 20;

    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            order = 1,
            description = "One or several, with commas. Default: the config's bootstrap.servers.")
    private String servers = "";

    @Option(
            names = "--requests",
            required = true,
            paramLabel = "TOPIC",
            order = 2,
            description = "The topic to read. Whoever may write to it can get signatures.")
    private String requests = "";

    @Option(
            names = "--results",
            required = true,
            paramLabel = "TOPIC",
            order = 3,
            description = "The topic to write. Read it with isolation.level=read_committed.")
    private String results = "";

    @Option(names = "--group", required = true, paramLabel = "G", order = 4, description = "The consumer group.")
    private String group = "";

    @Option(
            names = "--config",
            paramLabel = "F",
            order = 5,
            description = "A file of standard client properties, such as those for TLS and SASL.")
    private @Nullable Path config;

    @Mixin
    private final MetricsOptions monitoring = new MetricsOptions();

    @Option(
            names = "--share",
            paramLabel = "1/N",
            order = 43,
            description = "The part of every limit that this worker enforces. A policy with limits needs it.")
    private @Nullable String share;

    @Mixin
    private final WorkerOptions workers = new WorkerOptions();

    @Mixin
    private final GuardOptions guard = new GuardOptions();

    @Override
    protected GuardOptions guard() {
        return guard;
    }

    @Override
    protected boolean run() {
        if (share != null) {
            guard.setShare(share);
        }
        monitoring.check();
        Properties properties = config == null ? new Properties() : read(config);
        if (!KeyStore.exists(store.folder())) {
            // This says what is wrong with the path, with no wait for a broker.
            store.openReadOnly();
        }
        CompletableFuture<KeyStore> keys = new CompletableFuture<>();
        try (MetricsServer metrics = monitoring.start()) {
            PipelineBuilder settings = guard.applyTo(Pipeline.builder()).store(keys::join);
            try (Pipeline pipeline = workers.start(metrics == null ? settings : settings.meters(metrics.registry()))) {
                KafkaWorker worker = build(pipeline, properties, metrics);
                // Nobody should type a passphrase only to learn of a mistyped topic.
                worker.check();
                keys.complete(store.openReadOnly());
                if (metrics != null) {
                    metrics.setReadiness(() -> worker.isReady()
                            && canBeRead(keys.join())
                            && pipeline.guard().flatMap(Guard::whyNotSigning).isEmpty());
                    Terminal.say("Serving " + metrics.describe() + ".");
                }
                // Before it takes partitions: under a backlog the compiler would have to compete for the cores.
                Engine.shared().warmUp().join();
                return Termination.guard(worker::close, () -> work(worker, pipeline));
            }
        } catch (KafkaWorkerException e) {
            throw Failure.refused(String.valueOf(e.getMessage()));
        }
    }

    private KafkaWorker build(Pipeline pipeline, Properties properties, @Nullable MetricsServer metrics) {
        KafkaWorkerBuilder builder = KafkaWorker.builder(pipeline)
                .config(properties)
                .bootstrapServer(servers)
                .requests(requests)
                .results(results)
                .group(group);
        try {
            return (metrics == null ? builder : builder.meters(metrics.registry())).build();
        } catch (IllegalArgumentException e) {
            throw Failure.usage(e.getMessage() + "; see 'signmill kafka --help'");
        }
    }

    private boolean work(KafkaWorker worker, Pipeline pipeline) {
        Terminal.say("Joining group " + group + ", to answer " + requests + " in " + results + "; "
                + WorkerOptions.describe(pipeline) + ".");
        try {
            worker.run();
        } catch (KafkaWorkerException e) {
            Terminal.complain(String.valueOf(e.getMessage()));
            return false;
        }
        Terminal.say(String.format(Locale.ROOT, "Left the group, after %,d results.", worker.committed()));
        return true;
    }

    private static boolean canBeRead(KeyStore keys) {
        try {
            keys.refresh();
            return true;
        } catch (StoreException | IllegalStateException e) {
            return false;
        }
    }

    /** In ISO 8859-1, as Kafka's own tools read it, unless it starts with a byte-order mark. */
    private static Properties read(Path file) {
        byte[] bytes = SmallFile.read(file, MAX_CONFIG_BYTES, ", which is no file of client properties");
        try {
            String text = new String(bytes, SmallFile.markedCharset(bytes).orElse(StandardCharsets.ISO_8859_1));
            Properties properties = new Properties();
            properties.load(new StringReader(text.replaceFirst("^\uFEFF", "")));
            return properties;
        } catch (IllegalArgumentException e) {
            throw Failure.refused(file + " has a broken \\u escape; write a backslash as \\\\");
        } catch (IOException e) {
            throw Failure.io("read", file, e);
        } finally {
            SecretBytes.wipe(bytes);
        }
    }
}
