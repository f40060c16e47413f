package dev.signmill.pipeline;

import java.time.Duration;
import java.util.List;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Turns requests into results, on bounded workers that are pinned to CPUs.
 *
 * <p>Every request that is taken gets exactly one result; a bad one gets a {@link Result.Failed}, and the stream goes on.
 * Sources are pulled, and subscribers called, on unpinned threads where blocking is allowed and holds up nobody else.
 *
 * <p>Thread-safe. Whoever builds it closes it, before its store.
 */
public final class Pipeline implements AutoCloseable {
    static final System.Logger LOG = System.getLogger(Pipeline.class.getName());

    private final Dispatcher dispatcher;
    private final List<WorkerInfo> workers;

    Pipeline(PipelineBuilder settings) {
        dispatcher = new Dispatcher(settings);
        // From here, or a worker would start the warm-up's thread, and pass its own CPU on to it.
        var unused = settings.engine.warmUp();
        dispatcher.couriers.start();
        try {
            workers = dispatcher.workers.start();
        } catch (RuntimeException e) {
            dispatcher.close(Duration.ZERO);
            throw e;
        }
        settings.meters.watch(dispatcher, settings.engine);
    }

    /** Settings, all of which have defaults. */
    public static PipelineBuilder builder() {
        return new PipelineBuilder();
    }

    /** The CPUs that the calling thread may run on; empty where pinning is unsupported. */
    public static List<Integer> allowedCpus() {
        return Affinity.ofCurrentThread();
    }

    /**
     * The results, in the order of the requests. The source is slowed to what the pipeline and the subscriber can take. If
     * it fails, the results that are due come before its error. Cancelling frees the stream's capacity.
     */
    public Flux<Result> process(Publisher<? extends Request> requests) {
        return Outlet.results(dispatcher, requests, true);
    }

    /** As {@link #process}, with each result as soon as it is ready. */
    public Flux<Result> processUnordered(Publisher<? extends Request> requests) {
        return Outlet.results(dispatcher, requests, false);
    }

    /** One request, sent on each subscription. If the pipeline is full, it fails at once with {@code OVERLOADED}. */
    public Mono<Result> submit(Request request) {
        return Mono.create(sink -> Single.submit(dispatcher, request, sink));
    }

    /** The workers, with the CPUs they are on. */
    public List<WorkerInfo> workers() {
        return workers;
    }

    /** {@link #close(Duration)} with 30 seconds. */
    @Override
    public void close() {
        close(Duration.ofSeconds(30));
    }

    /**
     * Takes no more requests, finishes those in flight, and stops the threads. What has not reached a worker in time fails
     * with {@code CLOSED}. A stream whose source has not ended gets its results and then a {@link PipelineClosedException}.
     * A subscriber with no demand is not waited for, and can still ask for its results later.
     */
    public void close(Duration patience) {
        dispatcher.close(patience);
    }
}
