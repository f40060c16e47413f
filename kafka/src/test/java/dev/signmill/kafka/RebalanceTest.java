package dev.signmill.kafka;

import static dev.signmill.testing.kafka.Topics.signRequest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.signmill.keystore.KeyStore;
import dev.signmill.testing.kafka.Topics;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.junit.jupiter.api.Test;

/** Workers that come and go while requests flow. */
class RebalanceTest extends WorkerCase {
    private static final int PARTITIONS = 4;
    private static final String STRATEGY = "partition.assignment.strategy";

    /** Kafka's default, with which a worker gives up all its partitions in each rebalance. */
    private static final Map<String, String> EAGER =
            Map.of(STRATEGY, RangeAssignor.class.getName() + "," + CooperativeStickyAssignor.class.getName());

    private int sent;

    @Test
    void aGroupOfEagerWorkersIsReplacedOneByOneAndEachRequestIsAnsweredOnce() throws Exception {
        Topics topics = closing(new Topics(broker, PARTITIONS, PARTITIONS));
        KafkaWorker first = running(topics, EAGER);
        KafkaWorker second = running(topics, EAGER);
        flowUntilEachCommits(topics, first, second);
        assertThat(assignor(topics)).isEqualTo("range");

        first.close();
        KafkaWorker third = running(topics, Map.of());
        flowUntilEachCommits(topics, second, third);
        assertThat(assignor(topics)).isEqualTo("cooperative-sticky");

        KafkaWorker fourth = running(topics, Map.of());
        flowUntilEachCommits(topics, second, third, fourth);
        second.close();
        flowUntilEachCommits(topics, third, fourth);
        assertThatThrownBy(worker(topics, pipeline(() -> store), Map.of(STRATEGY, RangeAssignor.class.getName()))::run)
                .hasMessageContaining("share no assignor");
        assertAnsweredOnce(topics);
    }

    /** The first worker has requests of every partition in hand, unanswered, when half of them are taken from it. */
    @Test
    void whatWasInHandIsAnsweredOnlyByItsPartitionsOwner() throws Exception {
        Topics topics = closing(new Topics(broker, PARTITIONS, PARTITIONS));
        CompletableFuture<KeyStore> gate = new CompletableFuture<>();
        KafkaWorker stalled = closing(worker(topics, pipeline(gate::join), Map.of()));
        closing(() -> gate.complete(store));
        var unused = start(stalled);
        sendToEachPartition(topics);
        await(() -> stalled.inHand() == PARTITIONS);
        KafkaWorker joiner = running(topics, Map.of());
        await(() -> joiner.committed() == PARTITIONS / 2);

        gate.complete(store);
        await(() -> stalled.committed() > 0 && stalled.inHand() == 0);
        assertThat(stalled.committed()).isEqualTo(PARTITIONS / 2);
        assertAnsweredOnce(topics);
    }

    private void flowUntilEachCommits(Topics topics, KafkaWorker... workers) throws Exception {
        long[] before = Stream.of(workers).mapToLong(KafkaWorker::committed).toArray();
        await(() -> {
            sendToEachPartition(topics);
            return IntStream.range(0, workers.length).allMatch(i -> workers[i].committed() > before[i]);
        });
    }

    private void sendToEachPartition(Topics topics) {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            topics.send(partition, "k", signRequest("hot", sent++));
        }
    }

    private void assertAnsweredOnce(Topics topics) throws Exception {
        await(() -> topics.committed() == sent);
        List<Integer> answered = ids(Stream.concat(topics.read(sent).stream(), topics.rest().stream())
                .sorted(Comparator.comparing(ConsumerRecord::partition))
                .toList());
        assertThat(answered)
                .isEqualTo(IntStream.range(0, sent)
                        .boxed()
                        .sorted(Comparator.comparing(id -> id % PARTITIONS))
                        .toList());
    }

    /** A group names it only between rebalances. */
    private static String assignor(Topics topics) throws Exception {
        String name = "";
        while (name.isEmpty()) {
            name = broker.admin()
                    .describeConsumerGroups(List.of(topics.group))
                    .all()
                    .get()
                    .get(topics.group)
                    .partitionAssignor();
        }
        return name;
    }
}
