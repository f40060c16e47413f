package dev.signmill.server;

import static dev.signmill.server.RawClient.chunk;
import static dev.signmill.server.RawClient.head;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.server.internal.limits.Limits;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Clients that are too large, too slow, too many or gone. */
class LimitsTest extends ServerCase {
    private static final String TYPE = "Content-Type: " + JSON;
    private static final String CHUNKED = "Transfer-Encoding: chunked";

    /** Small lines with large answers, which cost no signing. */
    private static final String NOISE = chunk("{}\n".repeat(2_000));

    @Test
    void whatIsTooLargeIsRefusedAtOnceWithAnAnswerThatArrives() throws Exception {
        server = unguarded().noAuth("local").start();
        String tooLong = head("POST /v1/requests", "", TYPE, "Content-Length: " + (Limits.BODY_BYTES + 1));
        try (RawClient waits = connect();
                RawClient sendsAllFirst = connect();
                RawClient headers = connect();
                RawClient line = connect();
                RawClient garbage = connect()) {
            RawClient.Response refusal = waits.send(tooLong).read();
            assertThat(outcome(refusal)).isEqualTo("413 too_large");
            assertThat(refusal.headers()).containsEntry("connection", "close");
            sendsAllFirst.send(tooLong + " ".repeat(Limits.BODY_BYTES + 1));
            assertThat(outcome(sendsAllFirst.read())).isEqualTo("413 too_large");
            assertThat(sendsAllFirst.isClosedByServer()).isTrue();

            assertThat(outcome(headers.send(head("GET /health", "x".repeat(Limits.HEADER_BYTES)))
                            .read()))
                    .isEqualTo("431 too_large");
            assertThat(outcome(line.send(head("GET /" + "x".repeat(Limits.REQUEST_LINE_BYTES), ""))
                            .read()))
                    .isEqualTo("414 too_large");
            assertThat(outcome(garbage.send("what is this\r\n\r\n").read())).isEqualTo("400 bad_request");
        }
        assertAnswers(
                ask("", line(1) + " ".repeat(Limits.BODY_BYTES - line(1).length()))
                        .body(),
                1);
        awaitNothingHeld();
    }

    @Test
    void anEndlessBodyIsAnsweredAndCutOff() throws Exception {
        guarded();
        limits.endlessLineBytes = 5 << 20;
        server = settings.start();
        String spaces = chunk(" ".repeat(256 << 10));
        RawClient known = connect().send(head("POST /v1/requests", ALICE, TYPE, CHUNKED));
        RawClient stranger = connect().send(head("POST /v1/requests", "", TYPE, CHUNKED));
        RawClient probe = connect().send(head("GET /health", "", CHUNKED));
        RawClient stream = connect();
        stream.openStream(ALICE);
        List<CompletableFuture<Void>> senders = List.of(
                known.repeat(spaces, 2), stranger.repeat(spaces, 9), probe.repeat(spaces, 9), stream.repeat(spaces, 2));
        assertThat(outcome(stranger.read())).isEqualTo("401 unauthenticated");
        assertThat(outcome(known.read())).isEqualTo("413 too_large");
        assertThat(stream.nextLine()).contains("too_large", "no end");
        limits.linger = SHORT;
        for (CompletableFuture<Void> sender : senders) {
            sender.get();
        }
        awaitNothingHeld();
    }

    @Test
    void aShortBodyMayStillBeSentAfterAnAnswerThatEndsItsConnection() throws Exception {
        server = guarded().start();
        RawClient client =
                connect().send(head("POST /v1/requests", "", TYPE, "Content-Length: 999", "Connection: close"));
        assertThat(outcome(client.read())).isEqualTo("401 unauthenticated");

        for (int i = 0; i < 999; i++) {
            client.send(" ");
        }

        assertThat(client.isClosedByServer()).isTrue();
    }

    /** It is a caller's, so only the limit for those finds it idle. */
    private RawClient knownConnection() throws Exception {
        RawClient client = connect();
        assertAnswers(client.send(RawClient.post("", line(1))).read().body(), 1);
        return client;
    }

    @Test
    void slowSendersAreToldAndDropped() throws Exception {
        server = unguarded().noAuth("local").start();
        RawClient silent = connect();
        RawClient idle = knownConnection();
        RawClient head = knownConnection();
        RawClient body = connect().beginPost("", 60_000);
        RawClient stream = connect();
        stream.openStream("");

        limits.sending = limits.idleStream = SHORT;
        head.send("GET /health HTTP/1.1\r\nX: ");
        List<CompletableFuture<Void>> drips = List.of(head.repeat("x", 20), body.repeat(" ", 20));

        assertThat(outcome(head.read())).isEqualTo("408 timeout");
        assertThat(outcome(body.read())).isEqualTo("408 timeout");
        assertThat(stream.nextLine()).contains("timeout");
        assertThat(silent.isClosedByServer()).isTrue();
        limits.linger = SHORT;
        for (CompletableFuture<Void> drip : drips) {
            drip.get();
        }
        await(() -> gauge("http.connections") == 1);
        limits.idleConnection = SHORT;
        assertThat(idle.isClosedByServer()).isTrue();
    }

    @Test
    void aSlowReaderIsSlowedAndHoldsUpNobodyAndThenIsDropped() throws Exception {
        server = guarded().start();
        RawClient deaf = connect();
        deaf.openStream(ALICE);
        CompletableFuture<Void> flood = deaf.repeat(NOISE, 0);
        awaitStandstill();
        assertThat(flood).isNotDone();

        assertAnswers(ask(BOB, line(1)).body(), 1);
        assertThat(post("/v1/requests", BOB, LINES, lines(20)).body().lines()).hasSize(20);
        limits.reading = SHORT;
        flood.get();
        awaitNothingHeld();
    }

    private double errors() {
        return meters.get("signmill.errors")
                .tag("code", "bad_request")
                .counter()
                .count();
    }

    /** It would never come if answers were buffered without end. */
    private void awaitStandstill() throws Exception {
        await(() -> {
            double before = errors();
            Thread.sleep(100);
            return before > 0 && errors() == before;
        });
    }

    @Test
    void aClientThatLeavesGivesEverythingBack() throws Exception {
        server = unguarded().noAuth("local").start();
        try (RawClient flooding = connect();
                RawClient waiting = connect();
                RawClient halfSent = connect()) {
            flooding.openStream("");
            var unused = flooding.repeat(NOISE, 0);
            waiting.openStream("");
            waiting.send(chunk(line(1).strip()));
            halfSent.send(head("POST /v1/requests", "", TYPE, "Content-Length: 999") + line(2));
            await(() -> gauge("http.requests.open") == 3);
            awaitStandstill();
        }
        awaitNothingHeld();
        await(() -> gauge("http.connections") == 0);
        assertNothingWasSigned();
    }

    @Test
    void pipelinedRequestsAreAnsweredInTurnAndNotReadAhead() throws Exception {
        server = unguarded().noAuth("local").start();
        RawClient client = connect()
                .send(IntStream.range(0, 200)
                        .mapToObj(i -> RawClient.post("", line(i) + " ".repeat(i == 199 ? 20_000 : 0)))
                        .collect(Collectors.joining()));
        for (int i = 0; i < 200; i++) {
            assertAnswers(client.read().body(), i);
        }
        assertAnswers(client.send(RawClient.post("", line(1))).read().body(), 1);

        RawClient deaf = connect();
        CompletableFuture<Void> flood = deaf.repeat(head("GET /openapi.json", "", "X: " + "x".repeat(8_000)), 0);
        await(() -> {
            long before = deaf.sent();
            Thread.sleep(100);
            return before > 0 && deaf.sent() == before;
        });
        assertThat(flood).isNotDone();
        assertThat(deaf.sent()).isLessThan(100 << 20);
    }

    @Test
    void oneCallerGetsAtMostHalfOfTheStreamsRequestsAndMemory() throws Exception {
        guarded();
        limits.streams = 4;
        limits.requests = 8;
        limits.bufferedBytes = 400_000;
        server = settings.start();
        RawClient first = connect();
        assertThat(first.openStream(ALICE).status()).isEqualTo(200);
        assertThat(connect().openStream(ALICE).status()).isEqualTo(200);
        assertThat(outcome(post("/v1/requests", ALICE, LINES, ""))).isEqualTo("429 overloaded");
        assertThat(outcome(post("/v1/requests", BOB, LINES, ""))).isEqualTo("200");

        String large = line(1).strip() + " ".repeat(70_000);
        assertAnswers(
                first.send(chunk(large + " ".repeat(70_000)) + chunk("\n")).nextLine(), 1);
        assertThat(outcome(ask(ALICE, large + " ".repeat(40_000)))).isEqualTo("429 overloaded");
        assertThat(outcome(ask(BOB, large + " ".repeat(40_000)))).isEqualTo("200");

        await(() -> gauge("http.requests.open") == 2);
        for (int i = 0; i < 2; i++) {
            connect().beginPost(ALICE, 9);
        }
        assertThat(outcome(ask(ALICE, line(1)))).isEqualTo("429 overloaded");
        assertAnswers(ask(BOB, line(1)).body(), 1);
        first.close();
        await(() -> ask(ALICE, large + " ".repeat(40_000)).statusCode() == 200);
    }

    @Test
    void neitherStrangersNorOneCallerCanTakeAllConnections() throws Exception {
        guarded();
        limits.strangers = 3;
        limits.connections = 4;
        server = settings.start();
        RawClient kept = connect();
        assertAnswers(kept.send(RawClient.post(ALICE, line(1))).read().body(), 1);
        assertAnswers(connect().send(RawClient.post(ALICE, line(1))).read().body(), 1);
        RawClient third = connect();
        assertThat(outcome(third.send(RawClient.post(ALICE, line(1))).read())).isEqualTo("429 overloaded");

        for (int i = 0; i < 10; i++) {
            connect().send(head("GET /health", "")).read();
        }
        assertThat(third.isClosedByServer()).isTrue();
        await(() -> gauge("http.connections") == 5);
        assertAnswers(kept.send(RawClient.post(ALICE, line(2))).read().body(), 2);
        assertAnswers(connect().send(RawClient.post(BOB, line(3))).read().body(), 3);
    }
}
