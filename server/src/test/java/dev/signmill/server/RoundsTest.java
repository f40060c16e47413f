package dev.signmill.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.PipelineClosedException;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.server.internal.callers.Rounds;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** The test is the socket's thread. */
class RoundsTest extends ServerCase {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private Rounds rounds;

    @BeforeEach
    void start() {
        unguarded();
        rounds = new Rounds(pipeline.as("alice"), tasks::add);
    }

    private List<CompletableFuture<Result>> add(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Request.sign("hot", Payload.digest(HEX.parseHex(digest(i))))
                        .withId(i))
                .map(request ->
                        Mono.<Result>create(sink -> rounds.add(request, sink)).toFuture())
                .toList();
    }

    private void runUntilDone(List<CompletableFuture<Result>> results) throws InterruptedException {
        while (!results.stream().allMatch(CompletableFuture::isDone)) {
            tasks.take().run();
        }
    }

    @Test
    void aLoneRequestWaitsForNoOther() throws Exception {
        CompletableFuture<Result> lone = add(1).get(0);
        tasks.remove().run();

        assertThat(lone.get()).isInstanceOf(Result.Signed.class);
    }

    @Test
    void whatWaitsForARoundIsBoundedAndIsSentWhenOneIsBack() throws Exception {
        var first = add(4);
        Runnable send = tasks.remove();
        send.run();
        var second = add(5);
        send.run();
        var third = add(257);
        send.run();

        assertThat(third.get(256).get().id()).as("past the bound, alone").isEqualTo(256);
        assertThat(third.subList(0, 256)).noneMatch(CompletableFuture::isDone);
        for (var round : List.of(first, second, third)) {
            runUntilDone(round);
            for (int i = 0; i < round.size(); i++) {
                assertThat(round.get(i).get()).isInstanceOf(Result.Signed.class);
                assertThat(round.get(i).get().id()).isEqualTo(i);
            }
        }
    }

    @Test
    void aClosedPipelineLeavesNobodyWaiting() throws Exception {
        var round = add(9);
        pipeline.close();
        runUntilDone(round);

        assertThat(round.stream()
                        .map(result -> result.handle((made, failure) -> failure).join()))
                .hasOnlyElementsOfType(PipelineClosedException.class);
    }
}
