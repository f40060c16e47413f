package dev.signmill.server.internal.callers;

import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.policy.Guard;
import dev.signmill.policy.internal.access.PolicyCallers;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.threads.Threads;
import io.netty.util.concurrent.EventExecutor;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** One of the policy's callers, with its view of the pipeline and threads of its own. Thread-safe. */
public final class Caller {
    private final String name;
    private final Pipeline pipeline;

    /** The caller's share of the requests bounds its queue. */
    private final ExecutorService threads = Threads.pool("signmill-errand", 2);

    private final Scheduler errands = Schedulers.fromExecutor(threads);
    private final Map<EventExecutor, Rounds> rounds = new ConcurrentHashMap<>();

    Caller(String name, Pipeline shared) {
        this.name = name;
        pipeline = shared.as(name);
    }

    public String name() {
        return name;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    /** One request, which joins its neighbours if it is still on its socket's thread. */
    public Mono<Result> submit(Request request, EventExecutor socket) {
        return Mono.defer(() -> socket.inEventLoop()
                ? Mono.create(sink -> rounds.computeIfAbsent(socket, first -> new Rounds(pipeline, socket))
                        .add(request, sink))
                : pipeline.submit(request));
    }

    /** By the policy that is in force now. */
    public boolean sees(String key) {
        return pipeline.guard()
                .flatMap(Guard::policy)
                .map(policy -> PolicyCallers.sees(policy, name, key))
                .orElse(true);
    }

    /** Work that may block or take long, where it holds up no other caller. */
    public <T> Mono<T> errand(Callable<T> work) {
        return Mono.fromCallable(work).subscribeOn(errands);
    }

    /** Works on a small body at once, and on any other as an errand. */
    public <T> Mono<T> decode(byte[] body, Function<byte[], Mono<T>> work) {
        Mono<T> result = Mono.defer(() -> work.apply(body));
        return body.length <= Limits.SMALL_BYTES ? result : result.subscribeOn(errands);
    }

    void close() {
        threads.shutdown();
    }
}
