package dev.signmill.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.pipeline.Hash;
import dev.signmill.pipeline.Pinning;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.PipelineBuilder;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.access.PolicyCallers;
import dev.signmill.server.internal.limits.Limits;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real store, policy, pipeline and server on loopback. A caller's token is its name and "-token". No time limit runs out
 * unless a test shortens it, which it does only once its clients are where that limit should find them.
 */
@Timeout(120)
abstract class ServerCase {
    static final HexFormat HEX = HexFormat.of();
    static final String JSON = "application/json";
    static final String LINES = "application/x-ndjson";
    static final Duration NEVER = Duration.ofHours(1);
    static final Duration SHORT = Duration.ofMillis(100);
    static final String ALICE = "alice-token";
    static final String BOB = "bob-token";
    static final String HOT_SECRET = "46".repeat(32);
    static final SigningKey HOT = SigningKey.fromHex(HOT_SECRET).orElseThrow();
    static final SigningKey COLD = SigningKey.fromHex("47".repeat(32)).orElseThrow();

    /** Alice and Bob may sign digests with hot. Only Bob sees the other keys. */
    static final String RULES = """
            rules:
              - {name: shared, allow: raw, callers: [alice, bob], keys: [hot]}
              - {name: own, allow: raw, callers: [bob], keys: ["*"]}
            """;

    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** It offers an upgrade to h2c with each request. */
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    /** Saves each test a passphrase's hashing. */
    static final KeyWrapper OPEN = new KeyWrapper() {
        @Override
        public byte[] wrap(byte[] dataKey, byte[] context) {
            return dataKey.clone();
        }

        @Override
        public Optional<byte[]> unwrap(byte[] wrapped, byte[] context) {
            return Optional.of(wrapped.clone());
        }
    };

    @TempDir
    Path folder;

    final MeterRegistry meters = new SimpleMeterRegistry();
    final PipelineBuilder pipelineSettings =
            Pipeline.builder().meters(meters).workers(2).pinning(Pinning.OFF);
    KeyStore store;
    AuditLog log;
    Guard guard;
    Pipeline pipeline;
    SigningServerBuilder settings;
    Limits limits;
    SigningServer server;
    private final List<RawClient> clients = new ArrayList<>();

    @BeforeEach
    void createStore() {
        store = KeyStore.create(folder.resolve("store"), OPEN);
        store.importKey("hot", HOT, KeyKind.SINGLE, KeyPolicy.DEFAULT);
        store.importKey("cold", COLD, KeyKind.SINGLE, KeyPolicy.DEFAULT);
    }

    @AfterEach
    void closeAll() throws IOException {
        for (RawClient client : clients) {
            client.close();
        }
        if (server != null) {
            limits.linger = Duration.ZERO;
            server.close(Duration.ofSeconds(5));
        }
        if (pipeline != null) {
            pipeline.close(Duration.ofSeconds(5));
        }
        if (guard != null) {
            guard.close();
        }
        store.close();
    }

    /** Prepares {@link #settings} for a server without a policy. */
    SigningServerBuilder unguarded() {
        pipeline = pipelineSettings.store(store).build();
        settings = SigningServer.builder(pipeline, store)
                .listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .meters(meters);
        limits = settings.limits;
        limits.sweep = Duration.ofMillis(20);
        limits.sending = limits.reading = limits.idleConnection = limits.idleStream = NEVER;
        limits.linger = limits.indexing = NEVER;
        return settings;
    }

    SigningServerBuilder guarded(String policy) throws IOException {
        writePolicy(policy);
        Path audit = folder.resolve("audit");
        log = AuditLog.create(audit, OPEN);
        guard = Guard.builder()
                .policy(folder.resolve("policy.yaml"))
                .audit(audit)
                .open();
        pipelineSettings.guard(guard);
        return unguarded();
    }

    SigningServerBuilder guarded() throws IOException {
        return guarded(callers(ALICE) + RULES);
    }

    static String callers(String alicesToken) {
        return "version: 1\ncallers:\n  alice: {tokenSha256: %s}\n  bob: {tokenSha256: %s}\n"
                .formatted(sha256(alicesToken.getBytes(UTF_8)), sha256(BOB.getBytes(UTF_8)));
    }

    static String sha256(byte[] bytes) {
        return HEX.formatHex(Hash.SHA256.digest(bytes));
    }

    void writePolicy(String policy) throws IOException {
        Files.move(
                Files.writeString(folder.resolve("next.yaml"), policy),
                folder.resolve("policy.yaml"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    void revokeAlice() throws Exception {
        writePolicy(callers("another") + RULES);
        await(() -> PolicyCallers.ofToken(guard.policy().orElseThrow(), ALICE).isEmpty());
    }

    RawClient connect() throws IOException {
        RawClient client = new RawClient(server.address());
        clients.add(client);
        return client;
    }

    HttpRequest.Builder request(String path, String token) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + server.address().getPort() + path));
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    HttpResponse<String> get(String path, String token) throws Exception {
        return send(request(path, token));
    }

    /** Single quotes stand for double ones. */
    HttpResponse<String> post(String path, String token, String type, String body) throws Exception {
        return send(request(path, token)
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    HttpResponse<String> ask(String token, String json) throws Exception {
        return post("/v1/requests", token, JSON, json);
    }

    static JsonNode json(String text) {
        try {
            return MAPPER.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Such as "404 unknown_key". */
    static String outcome(HttpResponse<String> response) {
        return outcome(response.statusCode(), response.body());
    }

    static String outcome(RawClient.Response response) {
        return outcome(response.status(), response.body());
    }

    private static String outcome(int status, String body) {
        return status < 300
                ? "" + status
                : status + " " + json(body).at("/error/code").asText();
    }

    static String digest(int number) {
        return "%064x".formatted(number);
    }

    /** A request to sign with hot, and its line end. */
    static String line(int number) {
        return "{\"id\":" + number + ",\"op\":\"sign\",\"key\":\"hot\",\"digest\":\"" + digest(number) + "\"}\n";
    }

    static String lines(int count) {
        return IntStream.range(0, count).mapToObj(ServerCase::line).collect(Collectors.joining());
    }

    static void assertAnswers(String answer, int number) {
        assertThat(answer)
                .startsWith("{\"id\":" + number + ",\"signature\":\""
                        + HEX.formatHex(
                                Ecdsa.sign(HOT, HEX.parseHex(digest(number))).toCompact()));
    }

    void assertNothingWasSigned() {
        assertThat(meters.find("signmill.requests").tag("op", "sign").timer()).isNull();
    }

    double gauge(String name) {
        return meters.get("signmill." + name).gauge().value();
    }

    static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).as("tries, for at least a minute").isLessThan(12_000);
            Thread.sleep(5);
        }
    }

    void awaitNothingHeld() throws Exception {
        await(() -> gauge("http.requests.open") + gauge("http.streams") + gauge("in.flight") == 0);
    }
}
