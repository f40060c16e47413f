package dev.signmill.server;

import static dev.signmill.server.RawClient.chunk;
import static dev.signmill.server.RawClient.head;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.crypto.SigningKey;
import dev.signmill.formats.Addresses;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.pipeline.Wire;
import dev.signmill.server.internal.front.Route;
import dev.signmill.server.internal.reply.Reply;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who gets in, and what each sees. */
class CallersTest extends ServerCase {
    private String attempt(Route route, String... headers) throws Exception {
        String request = head(route.method() + " " + route.path().replaceAll("\\{.*}", "hot"), "", headers);
        try (RawClient client = connect()) {
            RawClient.Response response = client.send(request).read();
            assertThat(response.toString()).doesNotContain("-token");
            assertThat(response.headers().containsKey("www-authenticate")).isEqualTo(response.status() == 401);
            return outcome(response);
        }
    }

    @Test
    void everyRouteButTheProbesNeedsACallersToken() throws Exception {
        server = guarded().start();
        assertThat(server.routes.stream().filter(Route::isOpen).map(Route::path))
                .containsExactlyInAnyOrder("/health", "/ready", "/openapi.json", "/upcheck", "/healthcheck");
        revokeAlice();
        for (Route route : server.routes) {
            String refused = route.isOpen() ? "200" : "401 unauthenticated";
            assertThat(attempt(route)).as(route.path()).isEqualTo(refused);
            for (String wrong : List.of(
                    "Bearer " + ALICE,
                    "Bearer",
                    "Bearer BOB-token",
                    BOB,
                    "Basic " + BOB,
                    "Bearer " + sha256(BOB.getBytes(StandardCharsets.UTF_8)),
                    "Bearer " + BOB + "\r\nAuthorization: Bearer " + BOB)) {
                assertThat(attempt(route, "Authorization: " + wrong)).isEqualTo(refused);
            }
            assertThat(attempt(route, "Authorization: bearer  " + BOB)).doesNotStartWith("401");
        }
    }

    @Test
    void revokingATokenEndsItsStreamsAndItsConnectionsRights() throws Exception {
        server = guarded().start();
        RawClient kept = connect();
        assertAnswers(kept.send(RawClient.post(ALICE, line(1))).read().body(), 1);
        RawClient silent = connect();
        RawClient bobs = connect();
        silent.openStream(ALICE);
        bobs.openStream(BOB);
        revokeAlice();
        assertThat(outcome(kept.send(RawClient.post(ALICE, line(2))).read())).isEqualTo("401 unauthenticated");
        assertThat(json(silent.nextLine()).at("/error/code").asText()).isEqualTo("unauthenticated");
        assertThat(silent.nextLine()).isNull();
        assertAnswers(bobs.send(chunk(line(3))).nextLine(), 3);
    }

    @Test
    void nothingIsSignedBetweenARevocationAndTheNextSweep() throws Exception {
        guarded();
        limits.sweep = NEVER;
        server = settings.start();
        RawClient stream = connect();
        stream.openStream(ALICE);
        RawClient halfSent = connect().beginPost(ALICE, line(2).length());
        revokeAlice();
        assertThat(stream.send(chunk(line(1))).nextLine()).contains("unauthenticated");
        assertThat(outcome(halfSent.send(line(2)).read())).isEqualTo("401 unauthenticated");
        assertNothingWasSigned();
    }

    @Test
    void nothingIsSignedForATokenThatIsRevokedWhileItsRouteWaits() throws Exception {
        Route waits = Route.get(
                "/waits",
                exchange -> exchange.caller()
                        .errand(() -> {
                            revokeAlice();
                            return Wire.decode(line(1).getBytes(StandardCharsets.UTF_8));
                        })
                        .flatMap(exchange::submit)
                        .map(result -> Reply.text(200, "")));
        server = guarded().start(List.of(waits));

        assertThat(outcome(get("/waits", ALICE))).isEqualTo("401 unauthenticated");
        assertNothingWasSigned();
    }

    @Test
    void theLogShowsAnAttemptOnAnothersKeyOrAnAbsentOneOnEveryRoute() throws Exception {
        server = guarded().start();
        String cold = Addresses.ethereum(COLD.publicKey());
        String call = "{'jsonrpc':'2.0','id':1,'method':'%s','params':[%s]}";
        String transfer = "{'from':'%s','to':'%<s','chainId':1,'nonce':0,'gas':21000,'gasPrice':1}".formatted(cold);

        for (String token : List.of(ALICE, BOB)) {
            assertThat(outcome(post("/api/v1/eth1/sign/" + publicKey(COLD), token, JSON, "{'data':'0x00'}")))
                    .isEqualTo("404 unknown_key");
            for (String body : List.of(
                    call.formatted("eth_sign", "'" + cold + "','hello'"),
                    call.formatted("eth_signTransaction", transfer))) {
                assertThat(post("/", token, JSON, body).body()).contains("-32000", "unknown_key");
            }
            if (token.equals(ALICE)) {
                store.delete("cold");
            }
        }

        assertThat(log.verify()).isEqualTo(6);
        assertThat(Files.readAllLines(folder.resolve("audit/0000000000000000.jsonl")))
                .filteredOn(record -> record.contains("\"" + cold + " \""))
                .hasSize(6);
        assertThatThrownBy(() -> store.importKey(cold + " ", COLD, KeyKind.SINGLE, KeyPolicy.DEFAULT))
                .hasMessageContaining("cannot be a key name");
    }

    /** What Alice gets on every route that names a key. */
    private List<String> viewsOfCold() throws Exception {
        String sign = line(1).replace("hot", "cold");
        String verify = sign.replace("\"sign\"", "\"verify\",\"signature\":\"" + "11".repeat(64) + "\"");
        String rpc = "{'jsonrpc':'2.0','id':1,'method':'%s','params':['" + Addresses.ethereum(COLD.publicKey())
                + "','hello']}";
        List<HttpResponse<String>> responses = List.of(
                ask(ALICE, sign),
                ask(ALICE, verify),
                post("/v1/requests", ALICE, LINES, sign),
                get("/v1/keys?limit=1", ALICE),
                get("/v1/keys/cold", ALICE),
                get("/v1/keys/cold?path=m/1", ALICE),
                get("/api/v1/eth1/publicKeys", ALICE),
                post("/api/v1/eth1/sign/" + publicKey(COLD), ALICE, JSON, "{'data':'0x00'}"),
                post("/", ALICE, JSON, rpc.formatted("eth_sign")),
                post("/", ALICE, JSON, rpc.formatted("eth_accounts")));
        return responses.stream()
                .map(response -> response.statusCode() + response.body())
                .toList();
    }

    private static String publicKey(SigningKey key) {
        return HEX.formatHex(key.publicKey().toUncompressed(), 1, 65);
    }

    @Test
    void anothersKeyCannotBeToldFromAnAbsentOne() throws Exception {
        server = guarded().start();
        assertThat(outcome(post("/api/v1/eth1/sign/" + publicKey(COLD), BOB, JSON, "{'data':'0x00'}")))
                .isEqualTo("200");
        assertThat(outcome(get("/v1/keys/cold", BOB))).isEqualTo("200");
        List<String> hidden = viewsOfCold();
        store.delete("cold");
        assertThat(hidden).isEqualTo(viewsOfCold());
    }

    @Test
    void thePolicyJudgesEveryRouteThatSigns() throws Exception {
        server = guarded(callers(ALICE) + "rules: [{name: proofs, allow: message, callers: [alice], keys: [hot]}]")
                .start();
        String from = Addresses.ethereum(HOT.publicKey());
        assertThat(outcome(ask(ALICE, line(1)))).isEqualTo("403 denied");
        assertThat(post("/v1/requests", ALICE, LINES, line(1)).body()).contains("\"code\":\"denied\"");
        assertThat(outcome(post("/api/v1/eth1/sign/" + publicKey(HOT), ALICE, JSON, "{'data':'0x00'}")))
                .isEqualTo("403 denied");
        String call = "{'jsonrpc':'2.0','id':1,'method':'%s','params':[%s]}";
        String transfer = "{'from':'%s','to':'%<s','chainId':1,'nonce':0,'gas':21000,'gasPrice':1}".formatted(from);
        assertThat(post("/", ALICE, JSON, call.formatted("eth_signTransaction", transfer))
                        .body())
                .contains("-32000", "\"data\":{\"code\":\"denied\"}");
        assertThat(post("/", ALICE, JSON, call.formatted("eth_sign", "'" + from + "','hello'"))
                        .body())
                .contains("\"result\":\"0x");
    }

    @Test
    void aWebPageGetsNoSignature() throws Exception {
        server = unguarded().noAuth("local").allowHost("Signer.example:443").start();
        String good = RawClient.post("", line(1));
        for (String host : List.of("localhost:1", "127.0.0.1", "[::1]:9000", "10.0.0.7:9000", "signer.EXAMPLE.")) {
            assertThat(outcome(connect().send(good.replace("localhost", host)).read()))
                    .as(host)
                    .isEqualTo("200");
        }
        for (String host : List.of(
                "other.example",
                "localhost.other.example",
                "127.0.0.1.other.example",
                "a.signer.example",
                "localhost\r\nOrigin: https://other.example",
                "localhost\r\nOrigin: http://localhost:3000",
                "localhost\r\nOrigin: null")) {
            assertThat(outcome(connect().send(good.replace("localhost", host)).read()))
                    .as(host)
                    .isEqualTo("403 forbidden");
        }
        assertThat(connect()
                        .send(good.replace("Host: localhost\r\n", ""))
                        .read()
                        .status())
                .isEqualTo(400);
        String probe = "GET /ready HTTP/1.0\r\n";
        assertThat(outcome(connect().send(probe + "\r\n").read())).isEqualTo("200");
        assertThat(outcome(connect().send(probe + "Origin: null\r\n\r\n").read()))
                .isEqualTo("400 bad_request");
        for (String path : List.of("/v1/requests", "/", "/api/v1/eth1/sign/" + publicKey(HOT))) {
            for (String type : List.of("text/plain", "text/plain; application/json", "multipart/form-data")) {
                assertThat(outcome(post(path, "", type, line(1)))).isEqualTo("415 unsupported_media_type");
            }
        }
        assertThat(outcome(post("/v1/requests", "", "Application/JSON; charset=utf-8", line(1))))
                .isEqualTo("200");
    }

    /** As from a setting that is missing. Taking it for none would start the server without that protection. */
    @Test
    @SuppressWarnings("NullAway")
    void aNullIsNoWayToTurnAProtectionOff() {
        unguarded();
        assertThatNullPointerException().isThrownBy(() -> settings.tls(folder, null));
        assertThatNullPointerException().isThrownBy(() -> settings.tls(null, folder));
        assertThatNullPointerException().isThrownBy(() -> settings.clientCa(null));
    }

    @Test
    void itDoesNotStartOpenToStrangers() throws Exception {
        assertThatThrownBy(unguarded()::start).hasMessageContaining("policy");
        // An address for documentation, which no machine has.
        InetSocketAddress elsewhere = new InetSocketAddress("192.0.2.1", 0);
        assertThatThrownBy(settings.noAuth("local").plaintext().listen(elsewhere)::start)
                .hasMessageContaining("loopback only");
        pipeline.close();
        assertThatThrownBy(guarded().listen(elsewhere)::start).hasMessageContaining("needs tls");
        server = settings.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .start();
        assertThatThrownBy(settings.listen(server.address())::start)
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("cannot listen on 127.0.0.1:");
    }
}
