package dev.signmill.server.internal.callers;

import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Sends the single requests that one thread has read from one caller's sockets to the pipeline together. One by one, each
 * would wake three threads, which costs more than its signature. No timer holds a request back. On that thread only.
 */
public final class Rounds {
    /** With this many under way, the next one grows until one of them is back. */
    private static final int UNDER_WAY = 2;

    /** Past this, requests go one by one, which a full pipeline refuses; a round would wait. */
    private static final int LARGEST = 256;

    /** Fewer do not pay for a stream. */
    private static final int SMALLEST = 4;

    private record Waiting(Request request, MonoSink<Result> sink) {}

    private final Pipeline pipeline;
    private final Executor thread;
    private List<Waiting> next = new ArrayList<>();
    private int underWay;

    /** The thread runs a task once it has read all its sockets. */
    public Rounds(Pipeline pipeline, Executor thread) {
        this.pipeline = pipeline;
        this.thread = thread;
    }

    /** The sink gets the result, on any thread. */
    public void add(Request request, MonoSink<Result> sink) {
        Waiting one = new Waiting(request, sink);
        if (next.size() == LARGEST) {
            sendAlone(one);
            return;
        }
        next.add(one);
        if (next.size() == 1) {
            thread.execute(this::send);
        }
    }

    private void send() {
        if (underWay == UNDER_WAY || next.isEmpty()) {
            return;
        }
        List<Waiting> round = next;
        next = new ArrayList<>();
        if (round.size() < SMALLEST) {
            round.forEach(this::sendAlone);
            return;
        }
        underWay++;
        List<Result> results = new ArrayList<>(round.size());
        var unused = pipeline.process(Flux.fromIterable(round).map(Waiting::request))
                .subscribe(
                        results::add,
                        failure -> comeBack(round, results, failure),
                        () -> comeBack(round, results, null));
    }

    private void sendAlone(Waiting one) {
        Mono<Result> result = pipeline.submit(one.request());
        var unused = result.subscribe(one.sink()::success, one.sink()::error);
    }

    /** On a thread of the pipeline's. */
    private void comeBack(List<Waiting> round, List<Result> results, @Nullable Throwable failure) {
        try {
            thread.execute(() -> answer(round, results, failure));
        } catch (RejectedExecutionException stopped) {
            // Its sockets have closed with it.
        }
    }

    private void answer(List<Waiting> round, List<Result> results, @Nullable Throwable failure) {
        underWay--;
        send();
        for (int i = 0; i < round.size(); i++) {
            if (i < results.size() || failure == null) {
                round.get(i).sink().success(results.get(i));
            } else {
                round.get(i).sink().error(failure);
            }
        }
    }
}
