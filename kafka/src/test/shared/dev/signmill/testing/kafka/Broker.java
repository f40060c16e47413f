package dev.signmill.testing.kafka;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InvalidMetadataException;

/** A real KRaft broker on loopback, in a JVM of its own that ends when this one does. */
public final class Broker implements AutoCloseable {
    private final Path folder;
    private final List<String> flags;
    private final String address = freeAddress();
    private final String secureAddress = freeAddress();
    private final Admin admin;
    private Process process;

    /**
     * Starts it, without waiting until it answers.
     *
     * @param more settings that overrule ours. With an {@code ssl.keystore.location}, a second listener, SECURE, speaks
     *     SASL over TLS
     */
    public Broker(Path folder, boolean compileFully, Map<String, String> more) throws IOException {
        this.folder = Files.createDirectories(folder);
        flags = List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=" + (compileFully ? 4 : 1));
        String controller = freeAddress();
        String listeners = "PLAINTEXT://" + address
                + (more.containsKey("ssl.keystore.location") ? ",SECURE://" + secureAddress : "");
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "process.roles",
                "broker,controller",
                "node.id",
                "1",
                "controller.quorum.voters",
                "1@" + controller,
                "controller.listener.names",
                "CONTROLLER",
                "listeners",
                listeners + ",CONTROLLER://" + controller,
                "advertised.listeners",
                listeners,
                "listener.security.protocol.map",
                "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURE:SASL_SSL",
                "log.dirs",
                folder.resolve("logs").toString(),
                "message.max.bytes",
                String.valueOf(8 << 20)));
        settings.putAll(Map.of(
                "offsets.topic.replication.factor", "1",
                "offsets.topic.num.partitions", "1",
                "transaction.state.log.replication.factor", "1",
                "transaction.state.log.min.isr", "1",
                "transaction.state.log.num.partitions", "1",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500",
                "group.initial.rebalance.delay.ms", "0",
                "group.min.session.timeout.ms", "1000",
                "broker.heartbeat.interval.ms", "200",
                "broker.session.timeout.ms", "2000"));
        settings.putAll(more);
        try (Writer out = Files.newBufferedWriter(folder.resolve("server.properties"))) {
            settings.store(out, null);
        }
        process = launch();
        admin = Admin.create(config(Map.of("default.api.timeout.ms", 120_000, "reconnect.backoff.max.ms", 100)));
    }

    private static String freeAddress() throws IOException {
        return "127.0.0.1:" + Ports.freeOnLoopback();
    }

    private Process launch() throws IOException {
        String classpath = System.getProperty("signmill.root", "..") + "/kafka/target/broker/*:"
                + System.getProperty("java.class.path");
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(flags);
        builder.command().addAll(List.of("-cp", classpath, Server.class.getName(), folder.toString()));
        return builder.redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
    }

    public String address() {
        return address;
    }

    public String secureAddress() {
        return secureAddress;
    }

    public ProcessHandle process() {
        return process.toHandle();
    }

    public Admin admin() {
        return admin;
    }

    /** A client's properties. */
    public Map<String, Object> config(Map<String, Object> more) {
        Map<String, Object> config = new HashMap<>(more);
        config.put("bootstrap.servers", address);
        return config;
    }

    /** Waits for the broker to start, and to lead the topic, of which it learns a little after the controller. */
    public void createTopic(String name, int partitions, Map<String, String> settings)
            throws InterruptedException, IOException {
        CompletableFuture<Void> created = admin.createTopics(
                        List.of(new NewTopic(name, partitions, (short) 1).configs(settings)))
                .all()
                .toCompletionStage()
                .toCompletableFuture();
        try {
            CompletableFuture.anyOf(created, process.onExit()).get();
        } catch (ExecutionException e) {
            throw new IOException("cannot create " + name, e);
        }
        if (!created.isDone()) {
            throw new IOException("the broker ended, saying: " + Files.readString(folder.resolve("output")));
        }
        Map<TopicPartition, OffsetSpec> ends = IntStream.range(0, partitions)
                .boxed()
                .collect(
                        Collectors.toMap(partition -> new TopicPartition(name, partition), any -> OffsetSpec.latest()));
        while (!hasOffsets(ends)) {
            Thread.sleep(20);
        }
    }

    private boolean hasOffsets(Map<TopicPartition, OffsetSpec> wanted) throws InterruptedException, IOException {
        try {
            admin.listOffsets(wanted).all().get();
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof InvalidMetadataException) {
                return false;
            }
            throw new IOException("no offsets for " + wanted.keySet(), e);
        }
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** On the same ports and data. */
    public void startAgain() throws IOException {
        process = launch();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        kill();
    }

    /** Kafka's server is called by name: its classes are no API, and are needed only at run time. */
    public static final class Server {
        private Server() {}

        public static void main(String[] args) throws ReflectiveOperationException {
            Thread watcher = new Thread(Server::endWithParent);
            watcher.setDaemon(true);
            watcher.start();
            String settings = Path.of(args[0], "server.properties").toString();
            if (!Files.exists(Path.of(args[0], "logs"))) {
                String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config", settings};
                Class.forName("kafka.tools.StorageTool")
                        .getMethod("execute", String[].class, PrintStream.class)
                        .invoke(null, format, System.out);
            }
            Class.forName("kafka.Kafka").getMethod("main", String[].class).invoke(null, (Object)
                    new String[] {settings});
        }

        private static void endWithParent() {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                System.err.println("lost the parent: " + e);
            }
            Runtime.getRuntime().halt(0);
        }
    }
}
