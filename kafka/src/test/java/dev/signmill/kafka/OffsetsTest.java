package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.testing.kafka.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Offsets that are missing, outside the log, stuck, or behind records that are no requests. */
class OffsetsTest extends WorkerCase {
    private static final Map<String, String> STRICT = Map.of("auto.offset.reset", "none");

    @ParameterizedTest
    @CsvSource({"classic", "consumer"})
    void anAbortedRequestIsNeverSignedAndOffsetsPassItAndEveryMarker(String protocol) throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaProducer<String, String> sender = sender(Map.of("transactional.id", topics.group));
        sender.initTransactions();
        transact(sender, topics, 1, false);
        transact(sender, topics, 2, true);
        running(topics, Map.of("isolation.level", "read_uncommitted", "group.protocol", protocol));
        assertThat(ids(topics.read(1))).containsExactly(2);
        await(() -> topics.committed() == 4);

        transact(sender, topics, 3, false);
        await(() -> topics.committed() == 6);

        // Also when the commit that held nothing else fails.
        fenceWorkers(topics);
        transact(sender, topics, 4, false);
        await(() -> topics.committed() == 8);
        assertThat(topics.rest()).isEmpty();
    }

    /** A broker drops expired offsets just as it does deleted ones. */
    @Test
    void aNewGroupStartsQuietlyAndOneThatLostItsOffsetsDoesNot() throws Exception {
        Topics topics = withRequests(1);
        KafkaWorker first = running(topics, Map.of());
        assertThat(ids(topics.read(1))).containsExactly(0);
        first.close();
        await(() -> topics.committed() == 1);
        assertThat(warningsAbout(topics)).isEmpty();
        broker.admin().deleteConsumerGroups(List.of(topics.group)).all().get();

        assertStrictWorkerStops(topics, "have expired or were deleted");
        running(topics, Map.of());
        assertThat(ids(topics.read(1))).containsExactly(0);
        assertReported(topics, "missing", "old requests get answered again");
    }

    @Test
    void aGroupThatHasRunOnceCanBeStrictEvenWithAnEmptyPartition() throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        KafkaWorker first = running(topics, Map.of());
        await(first::isReady);
        first.close();
        running(topics, STRICT);
        topics.send(0, "k", signRequest("hot", 1));
        assertThat(ids(topics.read(1))).containsExactly(1);
    }

    @Test
    void requestsThatRetentionRemovedAreReported() throws Exception {
        Topics topics = withRequests(5);
        setOffset(topics, 1);
        broker.admin()
                .deleteRecords(Map.of(firstPartition(topics), RecordsToDelete.beforeOffset(4)))
                .all()
                .get();

        assertStrictWorkerStops(topics, "offsets 1 to 3");
        running(topics, Map.of());
        assertThat(ids(topics.read(1))).containsExactly(4);
        assertReported(topics, "removed", "offsets 1 to 3 of " + firstPartition(topics) + " were removed");
    }

    @Test
    void anOffsetPastTheEndIsReported() throws Exception {
        Topics topics = withRequests(1);
        setOffset(topics, 9);

        assertStrictWorkerStops(topics, "offset 9");
        running(topics, Map.of());
        assertThat(ids(topics.read(1))).containsExactly(0);
        assertReported(topics, "truncated", "may be answered again");
    }

    /** The offset is held as a killed worker would hold it. The other partition goes on, and must not hide that. */
    @Test
    @SuppressWarnings("removal")
    void aWorkerIsNotReadyWhileAnOffsetIsStuckInATransaction() throws Exception {
        Topics topics = closing(new Topics(broker, 2, 2));
        KafkaWorker one = running(topics, Map.of("client.id", "one"));
        await(one::isReady);
        KafkaWorker other = running(topics, Map.of());
        await(() -> topics.members().stream()
                        .filter(member -> partitionsOf(member).size() == 1)
                        .count()
                == 2);
        await(() -> one.isReady() && other.isReady());
        int kept = topics.members().stream()
                .filter(member -> member.clientId().equals("one"))
                .flatMap(member -> partitionsOf(member).stream())
                .findAny()
                .orElseThrow()
                .partition();
        KafkaProducer<String, String> holder =
                sender(Map.of("transactional.id", topics.group, "transaction.timeout.ms", 600_000));
        holder.initTransactions();
        holder.beginTransaction();
        holder.sendOffsetsToTransaction(
                Map.of(new TopicPartition(topics.requests, 1 - kept), new OffsetAndMetadata(0)),
                new ConsumerGroupMetadata(topics.group));
        other.close();
        await(() -> topics.members().stream()
                .anyMatch(member -> partitionsOf(member).size() == 2));

        topics.send(1 - kept, "k", signRequest("hot", 9));
        // The later ones are committed after the worker has its new partition, and has weighed its readiness.
        for (int i = 0; i < 4; i++) {
            topics.send(kept, "k", signRequest("hot", i));
            assertThat(ids(topics.read(1))).containsExactly(i);
        }
        assertThat(one.isReady()).isFalse();

        holder.abortTransaction();
        assertThat(ids(topics.read(1))).containsExactly(9);
        await(one::isReady);
    }

    @Test
    void theLagStaysRightWhenTheBrokerIsAskedWhetherItIsThereAndIsNeverNegative() throws Exception {
        Topics topics = withRequests(10);
        Settings settings = builder(topics, pipeline(() -> store), Map.of("max.poll.records", "2"))
                .settings();
        MeteredConsumer consumer =
                closing(new MeteredConsumer(settings.clients().consumer(), new Ration()));
        TopicPartition partition = firstPartition(topics);
        consumer.assign(List.of(partition));
        consumer.seek(partition, 0);
        await(() -> !consumer.poll(Duration.ofMillis(100)).isEmpty());

        await(new Contact(consumer, settings)::isAlive);
        assertThat(consumer.poll(Duration.ZERO)).hasSize(2);
        assertThat(lag(consumer)).isEqualTo(6.0);

        // This gives the consumer too early an end, as a new leader can.
        consumer.beginningOffsets(List.of(partition));
        assertThat(consumer.poll(Duration.ZERO)).hasSize(2);
        assertThat(consumer.currentLag(partition).orElseThrow()).isNegative();
        assertThat(lag(consumer)).isEqualTo(0.0);
    }

    private static Object lag(MeteredConsumer consumer) {
        return consumer.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag"))
                .findAny()
                .orElseThrow()
                .metricValue();
    }

    private Topics withRequests(int count) throws Exception {
        Topics topics = closing(new Topics(broker, 1, 1));
        IntStream.range(0, count).forEach(i -> topics.send(0, "k", signRequest("hot", i)));
        topics.flush();
        return topics;
    }

    private void assertStrictWorkerStops(Topics topics, String why) {
        assertThatThrownBy(worker(topics, pipeline(() -> store), STRICT)::run)
                .hasMessageContainingAll(why, "kafka-consumer-groups");
        assertThat(topics.rest()).isEmpty();
    }

    private void assertReported(Topics topics, String cause, String warning) {
        assertThat(warningsAbout(topics)).singleElement().asString().contains(warning);
        assertThat(meters.counter("signmill.kafka.resets", "cause", cause).count())
                .isEqualTo(1);
    }

    private static void transact(KafkaProducer<String, String> sender, Topics topics, int id, boolean commits)
            throws Exception {
        sender.beginTransaction();
        sender.send(new ProducerRecord<>(topics.requests, signRequest("hot", id)))
                .get();
        if (commits) {
            sender.commitTransaction();
        } else {
            sender.abortTransaction();
        }
    }

    private static void setOffset(Topics topics, long offset) throws Exception {
        broker.admin()
                .alterConsumerGroupOffsets(topics.group, Map.of(firstPartition(topics), new OffsetAndMetadata(offset)))
                .all()
                .get();
    }

    private static TopicPartition firstPartition(Topics topics) {
        return new TopicPartition(topics.requests, 0);
    }
}
