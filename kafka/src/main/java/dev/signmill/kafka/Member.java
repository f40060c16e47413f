package dev.signmill.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One member of the group: poll, hand to the pipeline, commit what is answered. It polls even when it can take nothing,
 * so slowness never costs it its place, and no transaction is open during a poll, where partitions may be taken away.
 */
final class Member implements ConsumerRebalanceListener, AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration SHORT_TICK = Duration.ofMillis(5);
    private static final Duration DRAIN = Duration.ofSeconds(10);
    private static final Duration LEAVE = Duration.ofSeconds(5);

    private final Settings settings;
    private final Status status;
    private final Ration ration = new Ration();
    private final Consumer<byte[], byte[]> consumer;
    private final Contact contact;
    private final Failures failures;
    private final Positions positions;
    private final Transactions transactions;
    private final Backlog backlog;
    private @Nullable KafkaClientMetrics clientMeters;
    private boolean joined;

    /** From a failed commit until it is known whether it took effect. */
    private boolean unsettled;

    Member(Settings settings, Status status, int resultPartitions) {
        this.settings = settings;
        this.status = status;
        consumer = new MeteredConsumer(settings.clients().consumer(), ration);
        contact = new Contact(consumer, settings);
        failures = new Failures(settings.clients().hasChosenId(), System::nanoTime);
        positions = new Positions(consumer, settings, status, resultPartitions);
        transactions = new Transactions(settings, resultPartitions);
        backlog = new Backlog(settings.pipeline());
    }

    void work() {
        try (transactions) {
            transactions.restart();
            consumer.subscribe(List.of(settings.requests()), this);
            while (!status.isStopping()) {
                step();
                status.setInHand(backlog.records());
                status.setReady(positions.areKnown()
                        && joined
                        && !unsettled
                        && !failures.areRecent()
                        && !backlog.isRetrying()
                        && contact.isAlive());
            }
            for (Deadline end = Deadline.after(DRAIN); !backlog.isEmpty() && !unsettled && !end.hasPassed(); ) {
                step();
            }
        }
    }

    private void step() {
        boolean takes = !backlog.isFull() && !unsettled && !status.isStopping();
        if (take(takes) && !backlog.isFull()) {
            // More is waiting. The pipeline gets it first, to work on through the commit.
            return;
        }
        boolean wasFailing = failures.areRecent();
        try {
            if (unsettled) {
                // The one way back from any failed commit: have the broker settle it, and go on from the offsets.
                transactions.restart();
                positions.rewind(backlog.firstOffsets());
                backlog.dropRequests();
                unsettled = false;
            } else {
                List<Batch> due = backlog.due(takes && !backlog.isFull() ? SHORT_TICK : TICK);
                // The last transaction may have been too large to end within its timeout.
                commit(wasFailing && !due.isEmpty() ? due.subList(0, 1) : due);
            }
        } catch (KafkaException | IllegalStateException e) {
            unsettled = true;
            status.setReady(false);
            status.addRecovery();
            failures.add(e instanceof KafkaException known ? known : new KafkaException(e), wasFailing);
        }
    }

    /** Polls, and returns whether the poll was full. */
    private boolean take(boolean takes) {
        if (takes) {
            consumer.resume(consumer.paused());
        } else {
            consumer.pause(consumer.assignment());
        }
        Map<TopicPartition, Slice> slices;
        try {
            slices = ration.poll(consumer, backlog.isEmpty() || unsettled ? TICK : Duration.ZERO);
        } catch (InvalidOffsetException e) {
            slices = positions.reset(e);
        }
        return backlog.add(slices) >= settings.clients().pollSize();
    }

    private void commit(List<Batch> answered) {
        if (!answered.isEmpty()) {
            status.addCommitted(transactions.commit(answered, consumer.groupMetadata()));
            backlog.remove(answered);
            contact.confirm();
            failures.clear();
        }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        MeterRegistry registry = settings.meters();
        if (clientMeters == null && registry != null) {
            clientMeters = new KafkaClientMetrics(consumer);
            clientMeters.bindTo(registry);
        }
        joined = true;
        positions.expect(partitions);
        // The poll that this interrupts may have been one that should take nothing.
        consumer.pause(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        backlog.forget(partitions);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
        backlog.forget(partitions);
        joined = false;
    }

    @Override
    public void close() {
        backlog.clear();
        if (clientMeters != null) {
            clientMeters.close();
        }
        consumer.close(CloseOptions.timeout(LEAVE));
    }
}
