package dev.signmill.pipeline;

import dev.signmill.pipeline.internal.batch.Origin;
import dev.signmill.pipeline.internal.cpus.Affinity;
import dev.signmill.pipeline.internal.read.ArrivingBytes;
import dev.signmill.policy.Guard;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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
    private final Stages stages;
    private final Origin sender;

    Pipeline(PipelineBuilder settings) {
        this(new Stages(settings), new Origin(settings.caller, false));
    }

    private Pipeline(Stages stages, Origin sender) {
        this.stages = stages;
        this.sender = sender;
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
     * it fails, the results that are due come before its error. Cancelling frees the stream's capacity; what was
     * taken and not delivered goes to {@code doOnDiscard} as results, failed with {@code CLOSED} if they were not computed.
     */
    public Flux<Result> process(Publisher<? extends Request> requests) {
        return stages.entrances.stream(sender, requests, true);
    }

    /** As {@link #process}, with each result as soon as it is ready. */
    public Flux<Result> processUnordered(Publisher<? extends Request> requests) {
        return stages.entrances.stream(sender, requests, false);
    }

    /**
     * The answers to the lines of {@link Wire#decodeLines}, in their order, under the rules of {@link #process}. Decoding
     * and encoding run on the workers, so the rate grows with them. Subscribe once; the stream stays open. If it cannot be
     * read, the error is an {@code UncheckedIOException}.
     */
    public Flux<Answers> processLines(InputStream lines) {
        return stages.entrances.lines(sender, lines, new JsonLines(), true);
    }

    /**
     * As {@link #processLines(InputStream)}, for bytes that arrive by themselves, so no thread waits for them. It asks for
     * up to 16 buffers ahead, which must not change afterwards. If the publisher fails, its whole lines are answered first.
     */
    public Flux<Answers> processLines(Publisher<? extends ByteBuffer> bytes) {
        return Flux.defer(() -> processLines(new ArrivingBytes(bytes)));
    }

    /** As {@link #processLines(InputStream)}, with each answer as soon as it is ready. */
    public Flux<Answers> processLinesUnordered(InputStream lines) {
        return stages.entrances.lines(sender, lines, new JsonLines(), false);
    }

    /** One request, sent on each subscription. If the pipeline is full, it fails at once with {@code OVERLOADED}. */
    public Mono<Result> submit(Request request) {
        return stages.entrances.single(sender, request);
    }

    /**
     * This pipeline, for requests from a caller whom you have authenticated. Through it, a key that no rule gives that caller
     * cannot be told from an absent one, also in verifying. Closing it does nothing. Keep one for each caller: all that goes
     * through one view shares one part of the capacity, and while that is little, it goes ahead of floods.
     */
    public Pipeline as(String caller) {
        return new Pipeline(stages, new Origin(PipelineBuilder.callerName(caller), true));
    }

    /** What it was {@linkplain PipelineBuilder#guard given}. */
    public Optional<Guard> guard() {
        return Optional.ofNullable(stages.guard);
    }

    /** The workers, with the CPUs they are on. */
    public List<WorkerInfo> workers() {
        return stages.workers;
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
        if (!sender.isRemote) {
            stages.close(patience);
        }
    }
}
