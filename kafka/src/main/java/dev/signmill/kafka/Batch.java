package dev.signmill.kafka;

import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** The records of one poll, which go through the pipeline together, as one stream. Its methods are for the polling thread. */
final class Batch {
    /** These say something of this machine now, and nothing of the request, so they are never its answer. */
    private static final Set<ErrorCode> PASSING =
            EnumSet.of(ErrorCode.OVERLOADED, ErrorCode.DEADLINE_EXCEEDED, ErrorCode.CLOSED, ErrorCode.INTERNAL);

    /** About 6 s of pauses in all. */
    private static final int RETRIES = 6;

    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);

    private final Map<TopicPartition, Slice> slices;
    private final int size;
    private final long bytes;
    private final CompletableFuture<?> answered;
    private volatile boolean retrying;

    /** It starts once the batch {@code before} has ended, in whatever way. */
    Batch(Map<TopicPartition, Slice> polled, Pipeline pipeline, @Nullable Batch before) {
        slices = new HashMap<>(polled);
        List<Entry> all = new ArrayList<>();
        slices.values().forEach(slice -> all.addAll(slice.entries()));
        size = all.size();
        bytes = all.stream().mapToLong(entry -> entry.size).sum();
        Mono<?> turn = before == null ? Mono.empty() : Mono.fromFuture(before.answered.handle((done, failure) -> true));
        answered = turn.then(Mono.defer(() -> attempt(retrying ? unanswered(all) : all, pipeline)))
                .retryWhen(Retry.backoff(RETRIES, FIRST_PAUSE)
                        .jitter(0)
                        .filter(KafkaWorkerException.class::isInstance)
                        .doBeforeRetry(signal -> retrying = true)
                        .onRetryExhaustedThrow((spec, signal) -> signal.failure()))
                .toFuture();
    }

    private static List<Entry> unanswered(List<Entry> all) {
        return all.stream().filter(entry -> !entry.isAnswered()).toList();
    }

    private static Mono<Void> attempt(List<Entry> open, Pipeline pipeline) {
        if (open.isEmpty()) {
            return Mono.empty();
        }
        Iterator<Entry> inOrder = open.iterator();
        return pipeline.process(Flux.fromIterable(open).map(Entry::request))
                .<Result.Failed>handle((result, unanswered) -> {
                    Entry entry = inOrder.next();
                    if (result instanceof Result.Failed failed && PASSING.contains(failed.code())) {
                        unanswered.next(failed);
                        return;
                    }
                    try {
                        entry.answer(result);
                    } catch (VirtualMachineError | LinkageError e) {
                        // Reactor passes no Error on as a signal, so the batch would never end.
                        unanswered.error(cannotAnswer(e.toString()));
                    }
                })
                .takeLast(1)
                .flatMap(failed -> Mono.<Void>error(cannotAnswer(failed.message())))
                .then();
    }

    private static KafkaWorkerException cannotAnswer(String why) {
        return new KafkaWorkerException("stopping, and leaving the requests in hand to the next worker: " + why);
    }

    /** Throws if it never will be. */
    boolean isAnswered() {
        return answered.isDone() && isAnswered(Duration.ZERO);
    }

    /** Waits for this long at most. Throws if it never will be. */
    boolean isAnswered(Duration patience) {
        try {
            answered.get(patience.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaWorkerException known
                    ? known
                    : cannotAnswer(KafkaWorkerException.describe(e.getCause() == null ? e : e.getCause()));
        }
    }

    boolean isRetrying() {
        return retrying && !answered.isDone();
    }

    int size() {
        return size;
    }

    long bytes() {
        return bytes;
    }

    /** Of the partitions that are still ours. */
    Map<TopicPartition, Slice> slices() {
        return slices;
    }

    /** Whoever has these partitions next reads their records again. */
    void forget(Collection<TopicPartition> partitions) {
        slices.keySet().removeAll(partitions);
    }

    void cancel() {
        answered.cancel(false);
    }
}
