package example;

import dev.signmill.formats.ImportedKey;
import dev.signmill.formats.KeyFiles;
import dev.signmill.kafka.KafkaWorker;
import dev.signmill.kafka.KafkaWorkerException;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Passphrase;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.Guard;
import dev.signmill.server.SigningServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** Takes a key file, a policy and a withdrawal, and asks twice over HTTP for the withdrawal's signature. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory(Path.of("."), "service");
        Path audit = folder.resolve("audit");
        var imported = (ImportedKey.Single) KeyFiles.read(Files.readAllBytes(Path.of(args[0])), null);
        try (Passphrase passphrase = Passphrase.of("for a test".toCharArray());
                KeyStore store = KeyStore.create(folder.resolve("store"), passphrase)) {
            store.importKey("hot", imported.key(), KeyKind.SINGLE, KeyPolicy.DEFAULT);
            AuditLog.create(audit, passphrase);
            try (Guard guard = Guard.builder()
                            .policy(Path.of(args[1]))
                            .audit(audit)
                            .share(1)
                            .open();
                    Pipeline pipeline =
                            Pipeline.builder().store(store).guard(guard).build();
                    SigningServer server = SigningServer.builder(pipeline, store)
                            .listen(new InetSocketAddress("127.0.0.1", 0))
                            .noAuth("local")
                            .start()) {
                String withdrawal = Files.readString(Path.of(args[2]));
                System.out.println("first: " + sign(server, withdrawal));
                System.out.println("second: " + sign(server, withdrawal.replace("\"nonce\": 7", "\"nonce\": 8")));
                askASilentBroker(pipeline);
            }
        }
    }

    private static String sign(SigningServer server, String withdrawal) throws Exception {
        String body = "{\"op\":\"sign\",\"key\":\"hot\",\"ethereumTransaction\":" + withdrawal + "}";
        URI route = URI.create("http://127.0.0.1:" + server.address().getPort() + "/v1/requests");
        HttpRequest request = HttpRequest.newBuilder(route)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    /** Enough to load and start Kafka's client. */
    private static void askASilentBroker(Pipeline pipeline) throws Exception {
        Properties impatient = new Properties();
        impatient.put("default.api.timeout.ms", "1000");
        try (ServerSocket silent = new ServerSocket(0, 8, InetAddress.getByName("127.0.0.1"));
                KafkaWorker worker = KafkaWorker.builder(pipeline)
                        .bootstrapServer("127.0.0.1:" + silent.getLocalPort())
                        .config(impatient)
                        .requests("requests")
                        .results("results")
                        .group("signers")
                        .build()) {
            worker.check();
        } catch (KafkaWorkerException expected) {
            System.out.println("kafka: " + expected.getMessage());
        }
    }
}
