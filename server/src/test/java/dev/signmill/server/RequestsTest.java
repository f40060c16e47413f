package dev.signmill.server;

import static dev.signmill.server.RawClient.chunk;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.KeyRef;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Signmill's own routes. */
class RequestsTest extends ServerCase {
    private static String sign(String fields) {
        return "{'id':'w1','op':'sign','digest':'" + digest(1) + "'," + fields + "}";
    }

    @Test
    void oneRequestGetsItsAnswerOrItsErrorWithAStatus() throws Exception {
        store.disable("cold");
        server = unguarded().noAuth("local").start();
        assertAnswers(ask("", line(7)).body(), 7);
        assertAnswers(ask("", "\uFEFF" + json(line(8)).toPrettyString()).body(), 8);
        assertThat(outcome(ask("", "{'op':'sign','key':'hot','hash':'sha256','text':'" + "x".repeat(300_000) + "'}")))
                .isEqualTo("200");

        HttpResponse<String> unknown = ask("", sign("'key':'hott'"));
        assertThat(outcome(unknown)).isEqualTo("404 unknown_key");
        assertThat(json(unknown.body()).get("id").asText()).isEqualTo("w1");
        assertThat(outcome(ask("", sign("'key':'cold'")))).isEqualTo("403 key_disabled");
        assertThat(outcome(ask("", sign("'key':'hot','path':'m/1'")))).isEqualTo("403 not_permitted");
        for (String bad : List.of("", "{", "[]", sign("'key':'hot','extra':1"), line(1) + line(2))) {
            assertThat(outcome(ask("", bad))).as(bad).isEqualTo("400 bad_request");
        }
        assertThat(outcome(get("/v1/requests", ""))).isEqualTo("405 method_not_allowed");
        assertThat(post("/health", "", JSON, "").headers().allValues("allow")).containsExactly("GET, HEAD");
        assertThat(outcome(get("/v2/requests", ""))).isEqualTo("404 not_found");
        assertThat(outcome(get("/v1/checkpoint", ""))).isEqualTo("404 not_found");
        assertThat(meters.get("signmill.http.responses")
                        .tags("route", "/v1/requests", "status", "403")
                        .counter()
                        .count())
                .isEqualTo(2);
        pipeline.close();
        assertThat(outcome(ask("", line(1)))).isEqualTo("503 closed");
    }

    @Test
    void aPipelinesDeadlineIs504() throws Exception {
        pipelineSettings.deadline(Duration.ZERO);
        server = unguarded().noAuth("local").start();
        assertThat(outcome(ask("", line(1)))).isEqualTo("504 deadline_exceeded");
    }

    @Test
    void aStreamAnswersEachLineBeforeTheNextIsSentAndKeepsItsConnection() throws Exception {
        server = guarded().start();
        RawClient client = connect();
        assertThat(client.openStream(ALICE).headers()).containsEntry("content-type", LINES);
        client.send(chunk(line(1).substring(0, 20))).send(chunk(line(1).substring(20)));
        assertAnswers(client.nextLine(), 1);
        client.send(chunk("\nnonsense\n"));
        assertThat(client.nextLine()).startsWith("{\"line\":3,\"error\":{\"code\":\"bad_request\"");
        client.send(chunk(line(2).strip()) + chunk(""));
        assertAnswers(client.nextLine(), 2);
        assertThat(client.nextLine()).isNull();
        assertAnswers(client.send(RawClient.post(ALICE, line(3))).read().body(), 3);
        awaitNothingHeld();
    }

    @Test
    void aLongStreamKeepsItsOrder() throws Exception {
        server = unguarded().noAuth("local").start();
        RawClient client = connect();
        client.openStream("");
        // Errors are cheap, and every hundredth line is signed.
        String hundreds = lines(100).replace("\n", "\n" + ("{\"op\":\"" + "x".repeat(100) + "\"}\n").repeat(99));
        CompletableFuture<?> sent = new CompletableFuture<>().completeAsync(() -> {
            try {
                return client.send(chunk(hundreds) + chunk(""));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        for (int i = 0; i < 10_000; i++) {
            if (i % 100 == 0) {
                assertAnswers(client.nextLine(), i / 100);
            } else {
                assertThat(client.nextLine()).startsWith("{\"line\":" + (i + 1) + ",");
            }
        }
        assertThat(client.nextLine()).isNull();
        sent.get();
    }

    @Test
    void aStreamTakesWhatAFileMayHoldAndAnExpectation() throws Exception {
        server = unguarded().noAuth("local").start();
        byte[] body = (line(1) + line(2)).replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16);
        List<String> answers = send(request("/v1/requests", "")
                        .expectContinue(true)
                        .header("Content-Type", LINES)
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body)))
                .body()
                .lines()
                .toList();
        assertThat(answers).hasSize(2);
        assertAnswers(answers.get(1), 2);
        assertThat(post("/v1/requests", "", LINES, "").body()).isEmpty();
    }

    @Test
    void keysAreListedInPagesAndShown() throws Exception {
        store.generateSeries("deposit", 25, KeyKind.SINGLE, KeyPolicy.DEFAULT, made -> {});
        store.generate("é/hd +1", KeyKind.HD, KeyPolicy.DEFAULT);
        server = unguarded().noAuth("local").start();

        List<String> names = new ArrayList<>();
        for (String after = ""; after != null; ) {
            JsonNode page =
                    json(get("/v1/keys?prefix=dep&limit=10&after=" + after, "").body());
            page.get("keys").forEach(key -> names.add(key.get("name").asText()));
            after = page.path("next").textValue();
        }
        assertThat(names).hasSize(25).doesNotHaveDuplicates().isSorted();
        assertThat(json(get("/v1/keys?limit=28", "").body()).has("next")).isFalse();
        store.generate("a;b", KeyKind.SINGLE, KeyPolicy.DEFAULT);
        assertThat(json(get("/v1/keys?prefix=a;b", "").body()).findValuesAsText("name"))
                .containsExactly("a;b");

        assertThat(json(get("/v1/keys/hot", "").body())
                        .at("/addresses/ethereum")
                        .asText())
                .isEqualTo("0x9d8A62f656a8d1615C1294fd71e9CFb3E4855A4F");
        JsonNode child = json(
                get("/v1/keys/e%CC%81%2Fhd%20+1?path=m/44h/0&network=test", "").body());
        try (KeyLease lease = store.lease(KeyRef.of("é/hd +1", "m/44h/0"))) {
            assertThat(child.at("/addresses/tron").asText()).isEqualTo(Addresses.tron(lease.publicKey()));
        }
        assertThat(child.get("xpub").asText()).startsWith("tpub");
        for (String bad : List.of("?limit=0", "?limit=10001", "?limit=1&limit=2", "?offset=3", "/hot?path=x")) {
            assertThat(outcome(get("/v1/keys" + bad, ""))).as(bad).isEqualTo("400 bad_request");
        }
        assertThat(outcome(get("/v1/keys/hot?path=m/1", ""))).isEqualTo("403 not_permitted");
        assertThat(outcome(
                        connect().send(RawClient.head("GET /v1/keys/%zz", "")).read()))
                .isEqualTo("400 bad_request");
    }

    @Test
    void itIsReadyOnlyWhileItCanSign() throws Exception {
        server = guarded().checkpoints(() -> "a checkpoint\n").start();
        assertThat(get("/v1/checkpoint", ALICE).body()).isEqualTo("a checkpoint\n");
        assertThat(get("/ready", "").statusCode()).isEqualTo(200);
        assertThat(json(get("/healthcheck", "").body()).get("outcome").asText()).isEqualTo("UP");

        log.freeze();
        await(() -> !server.isReady());
        assertThat(get("/ready", "").body()).contains("guard");
        log.thaw();
        await(server::isReady);

        Files.move(folder.resolve("store"), folder.resolve("moved"));
        await(() -> !server.isReady());
        assertThat(get("/ready", "").statusCode()).isEqualTo(503);
        HttpResponse<String> health = get("/healthcheck", "");
        assertThat(health.statusCode()).isEqualTo(503);
        assertThat(health.body()).contains("{\"id\":\"store\",\"status\":\"DOWN\"}");
        assertThat(outcome(get("/v1/keys", ALICE))).isEqualTo("500 internal");
        assertThat(get("/upcheck", "").body()).isEqualTo("OK");
    }

    @Test
    void closingAnswersWhatWasTakenAndRefusesTheRest() throws Exception {
        server = guarded().start();
        RawClient stream = connect();
        stream.openStream(ALICE);
        assertAnswers(stream.send(chunk(line(1))).nextLine(), 1);
        RawClient halfSent = connect().beginPost(BOB, line(2).length());

        CompletableFuture<Void> closing = CompletableFuture.runAsync(() -> server.close(NEVER));
        assertThat(json(stream.nextLine()).at("/error/code").asText()).isEqualTo("closed");
        assertThat(stream.nextLine()).isNull();
        stream.close();
        assertThat(get("/ready", "").statusCode()).isEqualTo(503);
        assertThat(outcome(ask(BOB, line(3)))).isEqualTo("503 closed");
        assertThat(closing).isNotDone();

        assertAnswers(halfSent.send(line(2)).read().body(), 2);
        closing.get();
        assertThat(halfSent.isClosedByServer()).isTrue();
    }

    @Test
    void anInterruptedThreadClosesItWhollyAndStaysInterrupted() throws Exception {
        server = unguarded().noAuth("local").start();
        RawClient client = connect();
        assertAnswers(client.send(RawClient.post("", line(1))).read().body(), 1);

        Thread.currentThread().interrupt();
        server.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(client.isClosedByServer()).isTrue();
        assertThat(meters.find("signmill.http.ready").gauge()).isNull();
    }
}
