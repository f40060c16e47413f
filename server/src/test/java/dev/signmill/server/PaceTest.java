package dev.signmill.server;

import static dev.signmill.server.RawClient.chunk;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.server.internal.front.Pace;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** Streams leave room while single requests come. */
class PaceTest extends ServerCase {
    private final StringBuilder passed = new StringBuilder();

    private CompletableFuture<Void> offer(Pace pace, String text) {
        return pace.slow(Flux.just(ByteBuffer.wrap(text.getBytes(UTF_8))))
                .doOnNext(bytes -> passed.append(UTF_8.decode(bytes)))
                .then()
                .toFuture();
    }

    private int passedLines() {
        return (int) passed.chars().filter(c -> c == '}').count();
    }

    @Test
    void linesPassAsAnswersComeAndAllAtOnceWhenNobodyNeedsRoom() {
        AtomicInteger allowance = new AtomicInteger(100);
        Pace pace = new Pace(allowance::get);
        String text = lines(1_000).replace("\n", "\r\n \r\n");

        CompletableFuture<Void> done = offer(pace, text);

        int first = passedLines();
        assertThat(first).isBetween(100, 170);
        pace.answered(first - 100);
        pace.recountAfter(NEVER);
        assertThat(passedLines()).isEqualTo(first);
        pace.answered(50);
        assertThat(passedLines()).isBetween(first + 1, first + 70);

        allowance.set(Pace.FREE);
        pace.answered(1);
        assertThat(done).isCompleted();
        assertThat(passed).hasToString(text);
    }

    @Test
    void aWrongCountStopsNoStream() throws Exception {
        unguarded().noAuth("local");
        limits.courtesy = NEVER;
        limits.recount = Duration.ZERO;
        server = settings.start();
        assertAnswers(ask("", line(1)).body(), 1);
        // In UTF-16, each of these has a byte that looks like a line's end.
        String chinese =
                "{\"op\":\"sign\",\"key\":\"hot\",\"hash\":\"sha256\",\"text\":\"" + "上".repeat(9_000) + "\"}\n";

        HttpResponse<String> answers = send(request("/v1/requests", "")
                .header("Content-Type", LINES)
                .POST(HttpRequest.BodyPublishers.ofString(chinese, StandardCharsets.UTF_16)));

        assertThat(answers.body()).startsWith("{\"signature\"");
    }

    @Test
    void afterASingleRequestAStreamHasFewLinesInFlight() throws Exception {
        double most = 0;
        guarded();
        limits.courtesy = limits.recount = NEVER;
        server = settings.start();
        assertAnswers(ask(BOB, line(1)).body(), 1);
        RawClient stream = connect();
        stream.openStream(ALICE);

        stream.send(chunk(lines(500)));
        var unused = stream.repeat(chunk(lines(500)), 0);
        for (int i = 0; i < 1_500; i++) {
            assertThat(stream.nextLine()).startsWith("{\"id\":" + i % 500 + ",\"signature\"");
            most = Math.max(most, gauge("queue.depth"));
        }

        // One commit at a time is counted out just after its answers have left, so the next lines may be in by then.
        assertThat(most).isLessThan(2 * (limits.courteousLines + 70));
    }
}
