package dev.signmill.benchmarks.kafka;

import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Scratch;
import dev.signmill.testing.kafka.Broker;
import dev.signmill.testing.kafka.Topics;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The longest that a partition goes without a committed result, under a steady flow, as one of two worker processes is
 * killed in the middle of a transaction and as another joins. Every result is checked to come once and in order.
 */
public final class KafkaFailover {
    private static final int PARTITIONS = 6;
    private static final int REQUESTS_A_SECOND = 2_000;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** Kafka's own default, which the test broker shortens. */
    private static final Map<String, String> BROKER =
            Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "10000");

    private record Worker(String name, Process process) {}

    private final Scratch scratch;
    private final Broker broker;
    private final Topics topics;
    private final Deque<Worker> workers = new ArrayDeque<>();
    private final Map<String, String> transactionalIds = new HashMap<>();
    private final int[] next = IntStream.range(0, PARTITIONS).toArray();
    private final long[] lastResult = new long[PARTITIONS];
    private final long[] longestWait = new long[PARTITIONS];
    private long flowStart;
    private int sent;
    private int started;

    private KafkaFailover(Scratch scratch, Broker broker, Topics topics) {
        this.scratch = scratch;
        this.broker = broker;
        this.topics = topics;
    }

    public static void run(int rounds) throws Exception {
        try (Scratch scratch = new Scratch();
                Broker broker = new Broker(scratch.folder.resolve("broker"), false, BROKER);
                Topics topics = new Topics(broker, PARTITIONS, PARTITIONS)) {
            KafkaFailover failover = new KafkaFailover(scratch, broker, topics);
            try {
                failover.report(rounds);
            } finally {
                failover.workers.forEach(
                        worker -> worker.process().destroyForcibly().onExit().join());
            }
        }
    }

    private void report(int rounds) throws Exception {
        scratch.signmill("", "init");
        scratch.signmill("", "key", "new", "hot");
        Worker first = addWorker();
        flowStart = System.nanoTime();
        catchUp();
        learnIdOf(first);
        System.out.printf("| Event | The partitions that move wait, s | The others, s |%n| --- | --- | --- |%n");
        for (int round = 0; round < rounds; round++) {
            Arrays.fill(longestWait, 0);
            Worker joiner = addWorker();
            flowUntil(() -> partitionsOf(joiner).size() == PARTITIONS / 2);
            learnIdOf(joiner);
            printWaits("A worker joins", partitionsOf(joiner));

            Worker victim = workers.getFirst();
            List<Integer> orphans = partitionsOf(victim);
            Arrays.fill(longestWait, 0);
            flowUntil(() -> killIfInTransaction(victim));
            workers.remove(victim);
            flowUntil(() -> partitionsOf(joiner).size() == PARTITIONS);
            printWaits("A worker is killed", orphans);
        }
    }

    /** Its config holds only its name. */
    private Worker addWorker() throws Exception {
        String name = "worker" + ++started;
        Path config = Files.writeString(scratch.folder.resolve(name), "client.id=" + name);
        workers.add(new Worker(name, KafkaRate.startWorker(scratch, broker, topics, "--config", config)));
        return workers.getLast();
    }

    /** The one that the broker did not have before this worker joined. */
    private void learnIdOf(Worker worker) throws Exception {
        String id = broker.admin().listTransactions().all().get().stream()
                .map(TransactionListing::transactionalId)
                .filter(listed -> !transactionalIds.containsValue(listed))
                .findAny()
                .orElseThrow();
        transactionalIds.put(worker.name(), id);
    }

    /** It is frozen first, so that its transaction cannot end between the look and the kill. */
    private boolean killIfInTransaction(Worker worker) throws Exception {
        String id = transactionalIds.get(worker.name());
        signal("STOP", worker);
        flowFor(Duration.ofMillis(100));
        boolean isOpen = broker.admin()
                        .describeTransactions(List.of(id))
                        .description(id)
                        .get()
                        .state()
                == TransactionState.ONGOING;
        signal(isOpen ? "KILL" : "CONT", worker);
        return isOpen;
    }

    private static void signal(String name, Worker worker) throws Exception {
        String line = "kill -" + name + " " + worker.process().pid();
        Workload.require(new ProcessBuilder("sh", "-c", line).start().waitFor() == 0);
    }

    private List<Integer> partitionsOf(Worker worker) throws Exception {
        return topics.members().stream()
                .filter(member -> member.clientId().equals(worker.name()))
                .flatMap(member -> member.assignment().topicPartitions().stream())
                .map(TopicPartition::partition)
                .toList();
    }

    private void printWaits(String event, List<Integer> moved) throws Exception {
        catchUp();
        flowFor(Duration.ofSeconds(1));
        double[] longest = new double[2];
        for (int partition = 0; partition < PARTITIONS; partition++) {
            int column = moved.contains(partition) ? 0 : 1;
            longest[column] = Math.max(longest[column], longestWait[partition] / 1e9);
        }
        System.out.printf("| %s | %.1f | %.1f |%n", event, longest[0], longest[1]);
    }

    private void catchUp() throws Exception {
        int before = sent;
        flowUntil(() -> IntStream.of(next).allMatch(number -> number >= before + PARTITIONS));
    }

    private void flowUntil(Callable<Boolean> condition) throws Exception {
        for (long start = System.nanoTime(); !condition.call(); ) {
            Workload.require(System.nanoTime() - start < PATIENCE.toNanos());
            flowFor(Duration.ofMillis(100));
        }
    }

    private void flowFor(Duration time) {
        for (long start = System.nanoTime(); System.nanoTime() - start < time.toNanos(); ) {
            for (long due = (System.nanoTime() - flowStart) * REQUESTS_A_SECOND / 1_000_000_000; sent < due; sent++) {
                topics.send(sent % PARTITIONS, "w" + sent, Topics.signRequest("hot", sent));
            }
            topics.poll(Duration.ofMillis(10)).forEach(this::note);
        }
    }

    private void note(ConsumerRecord<byte[], byte[]> result) {
        int partition = result.partition();
        Workload.require(new String(result.value(), StandardCharsets.UTF_8)
                .startsWith("{\"id\":" + next[partition] + ",\"signature\""));
        next[partition] += PARTITIONS;
        long now = System.nanoTime();
        longestWait[partition] = Math.max(longestWait[partition], now - lastResult[partition]);
        lastResult[partition] = now;
    }
}
