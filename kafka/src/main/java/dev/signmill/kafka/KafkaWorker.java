package dev.signmill.kafka;

import dev.signmill.pipeline.Pipeline;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Answers the requests in one topic with results in another, each exactly once, by Kafka transactions. Workers with the
 * same group share the partitions.
 *
 * <pre>{@code
 * KafkaWorker worker = KafkaWorker.builder(pipeline).bootstrapServer("kafka:9092")
 *         .requests("requests").results("results").group("signers").build();
 * worker.run();
 * }</pre>
 *
 * <p>Thread-safe. One thread calls {@link #run}, and any other may {@link #close} it. Close it before its pipeline.
 */
public final class KafkaWorker implements Runnable, AutoCloseable {
    static final System.Logger LOG = System.getLogger(KafkaWorker.class.getName());

    private final Settings settings;
    private final Status status;
    private final AtomicReference<@Nullable Thread> runner = new AtomicReference<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    /** Known once a check has passed. */
    private volatile OptionalInt resultPartitions = OptionalInt.empty();

    KafkaWorker(Settings settings) {
        this.settings = settings;
        status = new Status(settings.meters());
    }

    /** Settings for a worker that sends its requests through this pipeline, which stays yours to close. */
    public static KafkaWorkerBuilder builder(Pipeline pipeline) {
        return new KafkaWorkerBuilder(pipeline);
    }

    /**
     * Checks the client properties, the broker, the login and both topics, and logs a warning if a topic's retention or
     * compaction could lose a request or have it answered twice. It needs no key, so it can come before a passphrase is
     * asked for. {@link #run} does it if you have not.
     *
     * @throws KafkaWorkerException if the worker could not start
     */
    public void check() {
        try {
            resultPartitions = Preflight.check(settings, status);
        } catch (InterruptException e) {
            Thread.currentThread().interrupt();
        } catch (KafkaException e) {
            throw KafkaWorkerException.of(e);
        }
    }

    /**
     * Connects, and works on the calling thread until it is closed or interrupted. Call it once.
     *
     * @throws KafkaWorkerException if it cannot start or go on. What it has not committed is left for the next worker
     */
    @Override
    public void run() {
        if (!runner.compareAndSet(null, Thread.currentThread())) {
            throw new IllegalStateException("a worker runs once; build another");
        }
        try {
            if (resultPartitions.isEmpty()) {
                check();
            }
            if (!status.isStopping()) {
                resultPartitions.ifPresent(this::work);
            }
        } catch (InterruptException e) {
            Thread.currentThread().interrupt();
        } catch (KafkaException e) {
            throw KafkaWorkerException.of(e);
        } finally {
            status.setReady(false);
            ended.complete(null);
        }
    }

    private void work(int partitions) {
        try (Member member = new Member(settings, status, partitions)) {
            member.work();
        }
    }

    /**
     * Whether it is in its group and has its partitions' offsets, the broker answers, no request is waiting to be tried
     * again, and no commit has failed in the last minute without a good one since.
     */
    public boolean isReady() {
        return status.isReady();
    }

    /** How many results it has committed. */
    public long committed() {
        return status.committed();
    }

    /** How many requests it has taken and not committed. */
    int inHand() {
        return status.inHand();
    }

    /** Takes no more requests, commits those in hand, leaves the group, and waits for {@link #run} to return. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void close() {
        status.stop();
        Thread running = runner.get();
        if (running != null && running != Thread.currentThread()) {
            ended.join();
        }
    }
}
