package dev.signmill.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** A private Ethereum node on loopback, with chain id 31337. */
public final class Anvil implements AutoCloseable {
    private static final String READY = "Listening on ";

    private final ObjectMapper mapper = new ObjectMapper();
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final Process process;
    private final URI uri;

    public Anvil() throws IOException {
        process = new ProcessBuilder(
                        Judges.installed("anvil").toString(),
                        "--host",
                        "127.0.0.1",
                        "--port",
                        "0",
                        "--hardfork",
                        "prague",
                        "--no-mining")
                .redirectErrorStream(true)
                .start();
        // It says little more than this, so the pipe never fills.
        BufferedReader output = process.inputReader();
        uri = URI.create("http://"
                + output.lines()
                        .filter(line -> line.startsWith(READY))
                        .findFirst()
                        .orElseThrow()
                        .substring(READY.length()));
    }

    /** The whole response, with its result or error. */
    public JsonNode ask(String method, Object... params) throws Exception {
        String body = mapper.writeValueAsString(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
        HttpRequest request = HttpRequest.newBuilder(uri)
                .timeout(Duration.ofMinutes(2))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        return mapper.readTree(
                client.send(request, HttpResponse.BodyHandlers.ofString()).body());
    }

    public JsonNode call(String method, Object... params) throws Exception {
        JsonNode response = ask(method, params);
        assertThat(response.get("error")).isNull();
        return response.get("result");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
