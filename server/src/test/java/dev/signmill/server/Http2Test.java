package dev.signmill.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.signmill.server.RawHttp2Client.Stream;
import dev.signmill.server.internal.limits.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The guards where many requests share one connection, as behind a proxy. */
class Http2Test extends ServerCase {
    /** Lines that cost no signing. */
    private static final String NOISE = ("{}" + " ".repeat(61) + "\n").repeat(256);

    private RawHttp2Client client;

    @BeforeEach
    void start() throws Exception {
        guarded();
        limits.linger = SHORT;
        server = settings.start();
        client = new RawHttp2Client(server.address());
    }

    @AfterEach
    void leave() throws Exception {
        client.close();
        awaitNothingHeld();
    }

    private void assertBobIsServed() throws Exception {
        // Longer than any window that may be left over.
        String padded = line(1) + " ".repeat(400_000);
        assertAnswers(client.post(BOB, JSON).send(padded).end().read().body(), 1);
    }

    /** It would never return if the server read on without end. */
    private Stream stalled() throws Exception {
        Stream deaf = client.post(ALICE, LINES);
        for (int refusals = 0; refusals < 20 || deaf.body.length() < RawHttp2Client.WINDOW; ) {
            refusals = deaf.sendWhatFits(NOISE) > 0 ? 0 : refusals + 1;
            Thread.sleep(refusals == 0 ? 0 : 10);
            client.ping();
        }
        return deaf;
    }

    @Test
    void streamsThatAreNotReadHoldUpNoNeighbourAndThenAreDropped() throws Exception {
        Stream first = stalled();
        Stream second = stalled();

        assertBobIsServed();
        assertThat(first.reset || second.reset).isFalse();

        limits.reading = SHORT;
        client.until(() -> first.reset && second.reset);
        limits.reading = NEVER;
        awaitNothingHeld();
        assertBobIsServed();
    }

    @Test
    void endlessBodiesAreAnsweredAndReset() throws Exception {
        for (String token : List.of(ALICE, "wrong")) {
            Stream endless = client.post(token, JSON);
            while (!endless.reset) {
                endless.send(" ".repeat(Limits.SMALL_BYTES));
            }
            assertThat(outcome(endless.read()))
                    .isEqualTo(token.equals(ALICE) ? "413 too_large" : "401 unauthenticated");
        }
        assertBobIsServed();
    }

    @Test
    void slowSendersAreTold() throws Exception {
        Stream body = client.post(ALICE, JSON).send("{");
        Stream lines = client.post(ALICE, LINES).send(line(1));
        client.until(() -> lines.body.length() > 0);
        await(() -> gauge("http.requests.open") == 2);
        limits.sending = limits.idleStream = SHORT;

        assertThat(outcome(body.read())).isEqualTo("408 timeout");
        assertThat(lines.read().body().lines().toList())
                .hasSize(2)
                .last()
                .asString()
                .contains("timeout");
    }

    @Test
    void aRequestThatIsCancelledHalfWayIsNotSigned() throws Exception {
        List<Stream> unfinished = List.of(
                client.post(ALICE, JSON).send(line(1)),
                client.post(ALICE, LINES).send(line(2).strip()));
        client.ping();
        await(() -> gauge("http.requests.open") == 2);
        for (Stream stream : unfinished) {
            stream.cancel();
        }

        awaitNothingHeld();
        assertNothingWasSigned();
        assertBobIsServed();
    }

    @Test
    void aClientThatKeepsCancellingLosesItsConnection() throws Exception {
        for (int i = 0; i < Limits.HTTP2_CANCELS; i++) {
            client.post(ALICE, JSON).cancel();
        }
        assertBobIsServed();

        // Twice as many, as the count may start anew meanwhile.
        assertThatIOException().isThrownBy(() -> {
            for (int i = 0; i <= 2 * Limits.HTTP2_CANCELS; i++) {
                client.post(ALICE, JSON).cancel();
            }
            client.ping();
        });
    }

    @Test
    void aStrangerCannotPileUpRefusedRequests() throws Exception {
        limits.linger = NEVER;
        limits.requests = 20;
        for (int i = 0; i < 2 * limits.requests; i++) {
            assertThat(outcome(client.post("wrong", JSON).read())).isEqualTo("401 unauthenticated");
        }

        assertThatIOException().isThrownBy(client.post("wrong", JSON)::read);
        awaitNothingHeld();
        assertAnswers(ask(BOB, line(1)).body(), 1);
    }

    private List<Stream> many(int count) throws Exception {
        List<Stream> sent = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String request = i % 5 == 4 ? line(i).replace("hot", "cold") : line(i);
            sent.add(client.post(i % 2 == 0 ? ALICE : BOB, JSON).send(request).end());
        }
        return sent;
    }

    @Test
    void requestsThatArriveTogetherEachGetTheirOwnAnswerAsTheirOwnCaller() throws Exception {
        List<Stream> sent = many(200);

        for (int i = 0; i < sent.size(); i++) {
            RawClient.Response response = sent.get(i).read();
            assertThat(json(response.body()).get("id").asInt()).isEqualTo(i);
            if (i % 5 == 4) {
                assertThat(outcome(response)).isEqualTo(i % 2 == 0 ? "403 denied" : "200");
            } else {
                assertAnswers(response.body(), i);
            }
        }
        assertThat(log.verify()).isEqualTo(200);
    }

    @Test
    void closingAnswersWhatWasTaken() throws Exception {
        Stream halfSent = client.post(BOB, JSON).send(line(1));
        Stream lines = client.post(ALICE, LINES).send(line(2));
        client.until(() -> lines.body.length() > 0);

        CompletableFuture<Void> closing = CompletableFuture.runAsync(() -> server.close(NEVER));

        assertThat(lines.read().body()).contains("signature", "\"closed\"");
        assertThat(outcome(client.post(BOB, JSON).end().read())).isEqualTo("503 closed");
        assertAnswers(halfSent.end().read().body(), 1);
        closing.get();
    }

    @Override
    double gauge(String name) {
        // Closing removes the server's.
        return meters.find("signmill." + name).gauge() == null ? 0 : super.gauge(name);
    }
}
